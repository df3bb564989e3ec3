// Package sorting is the wing that puts values in order, for the methods auto and general.
// It imports nothing of geometry, paper or queries. In reading order:
//
//   - keys maps values of every type to words that sort as they do
//   - vsort sorts words with nothing learned: the strategy general
//   - counting sorts integers of one or two bytes, with nothing learned
//   - splice moves the few sources that changed, which is reported as the strategy window
//   - forecast predicts the order of the sources
//   - window sorts words whose order is well predicted: the strategy window
//   - samplesort partitions words at learned quantiles: the strategy buckets
//   - widesort sorts strings and records, which fit no word
package sorting

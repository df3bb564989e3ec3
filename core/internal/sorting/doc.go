// Package sorting is the package group that puts values in order, for the methods auto and general.
// It imports nothing of geometry, paper or queries. In reading order:
//
//   - keys maps values of every type to integers, called words, that sort as the values do
//   - vsort sorts words with nothing learned: the strategy general
//   - counting sorts integers of one or two bytes, with nothing learned
//   - splice moves the few sources that changed, which is reported as the strategy window
//   - forecast predicts the order of the sources
//   - window sorts words whose order is well predicted: the strategy window
//   - widesort sorts strings and records, which do not fit in a word
//   - rank turns a sorted order into ranks and quantile bins
//   - solve takes each instance of a call from its values to its answer, by a given strategy
//   - learn keeps what a model knows, and chooses the strategy: the method auto
//   - group finds the groups of a long table
//   - sorttest has the inputs and the reference sort that the tests share
package sorting

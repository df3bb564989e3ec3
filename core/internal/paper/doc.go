// Package paper is the group of packages that follow "Self-Improving Algorithms", for the method entropy.
// It builds on sorting and geometry, and imports nothing of queries. In reading order:
//
//   - schedule says how long both algorithms train, and when they train again
//   - vlist is the sorter of section 3
//   - dtree holds its search tree for each source
//   - entropysort is the learner of the sorter, which runs vlist on numbers, strings and records
//   - net chooses the typical points V of section 4
//   - trapezoids finds the triangle of T(V) that holds a point
//   - conflicts finds the points in each disc of T(V)
//   - geode builds T(V ∪ I) from those
//   - split takes V out again
//   - entropymesh is the triangulator of section 4, which trains and solves with those
//   - drawsteps is the command that draws these steps for the docs
package paper

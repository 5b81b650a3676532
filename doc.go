// Package ksum orders jobs on one machine so that the worst delays are as small
// as possible.
//
// Each job has a duration and a due date. The machine starts at time 0 and runs
// the jobs one after another. A job's lateness is its end minus
// its due date, and is negative if it is early. Its tardiness is the same, but
// never below 0. ksum minimises the sum of the k largest of either. With k = 1
// that is the single worst job, with k = n the total, and a k in between guards
// against a few very late jobs without ignoring the rest. The objective [LateCount]
// asks instead for the fewest late jobs.
//
// A [Problem] may also have a shop's rules: weights, release dates, deadlines,
// predecessors and changeovers. Package shop plans several machines. Given
// yesterday's order as Previous, the answer stays as close to it as its value allows.
//
// [Solve] finds an order for one k, [Frontier] for every k at once, and
// [Evaluate] scores any order.
//
// The problem is NP-hard, but thousands of jobs without rules, or dozens with
// them, are usually proved optimal in about a second.
// When time or memory runs out, or the context is cancelled,
// that is not an error: the result is the best order found, with a lower bound
// that says how far from the optimum it can be.
//
// Times are integers in any one unit, and all results are exact. Every function
// is safe for concurrent use and leaves its arguments unchanged. A solve that is
// not cut short gives the same order with any number of threads.
package ksum

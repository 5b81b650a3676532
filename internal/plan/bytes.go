package plan

import "github.com/ksum/ksum/internal/input/jobfile"

// What a job takes in the book, the problem, the first orders and the plan: without rules and with.
const bytesPerJob, bytesPerRuledJob = 200, 600

// A predecessor is in the book, and again in the solver's copy.
const bytesPerLink = 16

// So are changeovers, and a whole shop's steps and alternatives.
// A step is also in the problem, the plans that are compared, and the lanes.
const bookAndSolver, bytesPerStep = 2, 600

// Bytes is about the memory that a book and its plan take, apart from the search.
func Bytes(book *jobfile.Book) int64 {
	bytes := 0
	for _, group := range book.Groups {
		bytes += len(group.Jobs)*bytesPerJob + len(group.Rules)*(bytesPerRuledJob-bytesPerJob)
		for j := range group.Rules {
			bytes += len(group.Rules[j].After) * bytesPerLink
		}
	}
	if book.Shop != nil {
		for _, steps := range book.Shop.Steps {
			bytes += len(steps) * bytesPerStep
		}
	}
	total := int64(bytes) + book.Table.Bytes() + bookAndSolver*book.RulesBytes()
	for _, t := range book.Inner {
		total += t.Bytes()
	}
	return total
}

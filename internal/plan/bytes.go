package plan

import "github.com/ksum/ksum/internal/input/jobfile"

// What a job takes in the book, the problem, the first orders and the plan: without rules and with.
const bytesPerJob, bytesPerRuledJob = 200, 600

// A predecessor and a changeover are in the book, and again in the solver's copy.
const bytesPerLink, bytesPerChangeover = 16, 16

// A whole shop's steps, alternatives and changeovers are in the book, and again in the solver's copy.
// A step is also in the problem, the plans that are compared, and the lanes.
const bookAndSolver, bytesPerStep = 2, 600

// Bytes is about the memory that a book and its plan take, apart from the search.
func Bytes(book *jobfile.Book) int64 {
	bytes := len(book.Between) * len(book.Between) * bytesPerChangeover
	for _, group := range book.Groups {
		bytes += len(group.Jobs)*bytesPerJob + len(group.Rules)*(bytesPerRuledJob-bytesPerJob)
		for j := range group.Rules {
			bytes += len(group.Rules[j].After) * bytesPerLink
		}
	}
	total := int64(bytes) + book.Table.Bytes()
	if book.Shop != nil {
		total += shopBytes(book.Shop)
	}
	for _, t := range book.Inner {
		total += t.Bytes()
	}
	return total
}

func shopBytes(s *jobfile.Shop) int64 {
	bytes := bookAndSolver * s.Bytes()
	for _, steps := range s.Steps {
		bytes += int64(len(steps)) * bytesPerStep
	}
	return bytes
}

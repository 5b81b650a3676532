package plan

import (
	"context"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/thesis"
)

// A Structure describes a plan in the thesis's terms.
type Structure struct {
	thesis.Structure
	Blocks []Block
	Counts map[string]int // of the lagoons and the islands
	// PivotRows and MovedRows are indices into the plan's steps.
	PivotRows, MovedRows []int
}

// IsPivot reports whether the plan's step with an index is a pivot.
func (s *Structure) IsPivot(row int) bool {
	_, found := slices.BinarySearch(s.PivotRows, row)
	return found
}

// The kinds of block.
const (
	Pinned = "pinned"
	Lagoon = "lagoon"
	Island = "island"
)

// A Block is a run of a plan's steps, From up to but not including To.
type Block struct {
	Kind     string
	Number   int // among the blocks of its kind, from 1
	From, To int
}

// Explain is Solve with each order put into the thesis's normal form.
func (r *Request) Explain(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	if book.Shop != nil {
		return nil, notice.New("%s Use solve, or why for what one order waits for.", refuseShop("The structure that explain shows"))
	}
	if r.Objective == ksum.LateCount {
		return nil, refuseLateCount("The structure that explain shows").Use("objective", "lateness or tardiness")
	}
	if book.Uses.Any() {
		return nil, notice.New("%s Use solve, or leave the rules out.", refuseRules("The structure that explain shows"))
	}
	for _, group := range book.Groups {
		if len(group.Jobs) > thesis.MaxNormalJobs {
			return nil, notice.New("There are %s, and explain takes at most %s. Use solve, or explain a part of the file.",
				notice.Count(len(group.Jobs), "job"), notice.Number(thesis.MaxNormalJobs))
		}
	}
	limited, cancel := ctx, func() {}
	if r.TimeLimit > 0 {
		limited, cancel = context.WithTimeout(ctx, r.TimeLimit)
	}
	defer cancel()
	normalize := func(m *Machine, p *Plan, best []int, _ scored) []int {
		if m.N == 0 {
			return best
		}
		p.Structure = &Structure{Structure: thesis.Normalize(limited, m.instance(), best)}
		if p.Structure.Stopped != nil {
			m.note(notice.New("The order was not brought fully into the normal form before the stop.").UseTo("allow more", "time-limit", "TIME"))
		}
		m.findBlocks(p.Structure)
		return p.Structure.Order
	}
	return eachMachine(r, book, func(m *Machine, options ksum.Options) (*Plan, error) {
		return m.plan(ctx, options, normalize)
	})
}

func (m *Machine) findBlocks(s *Structure) {
	s.Counts = map[string]int{}
	if len(m.pinned) > 0 {
		s.Blocks = append(s.Blocks, Block{Pinned, 1, 0, len(m.pinned)})
	}
	for place := len(m.Problem.First); place < len(s.Order); place++ {
		row := place - len(m.Problem.First) + len(m.pinned)
		kind := Lagoon
		if s.Tail[place] {
			kind = Island
		}
		last := len(s.Blocks) - 1
		if last >= 0 && s.Blocks[last].Kind == kind && (kind == Island || m.Posed(s.Order[place-1]).Due == m.Posed(s.Order[place]).Due) {
			s.Blocks[last].To++
		} else {
			s.Counts[kind]++
			s.Blocks = append(s.Blocks, Block{kind, s.Counts[kind], row, row + 1})
		}
		if s.Pivot[place] {
			s.PivotRows = append(s.PivotRows, row)
		}
		if s.Moved[place] {
			s.MovedRows = append(s.MovedRows, row)
		}
	}
}

// instance is the problem in the form that the thesis's structure theory takes.
func (m *Machine) instance() sequence.Instance {
	in := sequence.Instance{Jobs: make([]sequence.Job, len(m.posed)), K: m.Problem.K, Tardiness: m.Problem.Objective == ksum.Tardiness, First: m.Problem.First}
	for j, job := range m.Problem.Jobs {
		in.Jobs[j] = sequence.Job{Duration: job.Duration, Due: job.Due}
	}
	return in
}

package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// A Scope is what a result is about: which of a book's orders, what is minimised
// over them, and what there is to say. Plans, frontiers and whys each have one.
type Scope struct {
	Book      *jobfile.Book
	By        string // its value in the column that splits the book, if one does
	Objective ksum.Objective
	K, N      int // how many orders count, of how many that have a due date
	Notices   []*notice.Notice
}

// ValueScale is that of the objective: a weight times a time, or for a count a weight alone.
func (s *Scope) ValueScale() cell.Scale {
	if s.Objective == ksum.LateCount {
		return s.Book.WeightScale
	}
	return s.Book.ValueScale
}

// Title names the machine, as in "Machine 12", or is empty if it is the only one.
func (s *Scope) Title() string {
	if s.Book.Columns[column.By] < 0 {
		return ""
	}
	if s.By == "" {
		return s.Book.ByName() + " (blank)"
	}
	return s.Book.ByName() + " " + s.By
}

// Titled puts the machine's title, if it has one, before a sentence about it.
func (s *Scope) Titled(sentence string) string {
	if title := s.Title(); title != "" {
		return notice.Short(title, 60) + ": " + sentence
	}
	return sentence
}

// Terms are what a book's messages call the things that have due dates, and an arrangement of them.
func Terms(book *jobfile.Book) (job, order string) {
	if book.Shop != nil {
		return "order", "plan"
	}
	return "job", "order"
}

// count settles how many of some jobs count, and reports whether the request was for more.
func (s *Scope) count(r *Request, jobs []jobfile.Job) (tooMany bool) {
	for _, job := range jobs {
		if job.HasDue {
			s.N++
		}
	}
	s.Objective = r.Objective
	s.K, tooMany = r.k(s.N)
	return tooMany && s.N > 0
}

func (s *Scope) note(n *notice.Notice) { s.Notices = append(s.Notices, n) }

// noteStop says why there is no proof.
func (s *Scope) noteStop(reason error) {
	switch {
	case reason == nil:
	case errors.Is(reason, ksum.ErrMemoryLimit):
		s.note(notice.New("The search stopped at the memory limit.").UseTo("allow more", "memory-limit", "SIZE"))
	case errors.Is(reason, ksum.ErrOutOfReach):
		s.note(notice.New("The search stopped early, because a proof would not have fitted in the time limit.").UseTo("allow more", "time-limit", "TIME"))
	case errors.Is(reason, context.DeadlineExceeded):
		s.note(notice.New("The search stopped at the time limit.").UseTo("allow more", "time-limit", "TIME"))
	default:
		_, order := Terms(s.Book)
		s.note(notice.New("The search was stopped, so this is the best %s found until then.", order))
	}
}

func (s *Scope) noteEarliness(where string) {
	s.note(notice.New("%s, so its earliness makes up for the delay of others.", where).UseTo("count delays only", "objective", "tardiness"))
}

func (p *Plan) noteEarlyTail() {
	if p.Objective == ksum.Lateness && slices.ContainsFunc(p.Orders, func(o Order) bool { return o.Tail && o.Cost() < 0 }) {
		job, _ := Terms(p.Book)
		p.noteEarliness("An early " + job + " is among those that count")
	}
}

// Notices lists all that there is to say: of the file, and then of the machines.
// What holds for several of those is said once.
func Notices(scopes ...*Scope) []*notice.Notice {
	var order []*notice.Notice
	holders := map[string][]*Scope{}
	for _, s := range scopes {
		for _, n := range s.Notices {
			others := holders[n.Error()]
			if len(others) == 0 {
				order = append(order, n)
			}
			if len(others) == 0 || others[len(others)-1] != s {
				holders[n.Error()] = append(others, s)
			}
		}
	}
	all := slices.Concat(scopes[0].Book.Notices, carriedNotices(scopes[0].Book))
	for _, n := range order {
		titled, of := *n, holders[n.Error()]
		switch len(of) {
		case 1:
			titled.Text = of[0].Titled(n.Text)
		case len(scopes):
			titled.Text = "Every machine: " + n.Text
		default:
			names := make([]string, len(of))
			for i, s := range of {
				names[i] = cmp.Or(s.By, "(blank)")
			}
			titled.Text = notice.Short(of[0].Book.ByName(), 60) + " " + notice.List(names) + ": " + n.Text
		}
		all = append(all, &titled)
	}
	return all
}

package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// What a previous plan passes on may have become impossible. It then gives way, and is named:
// frozen steps to pins, pins to promises, and promises to what the user asks for today.

const (
	// Settling may take one part in settlingShare of the time limit, and no more than longestSettling.
	settlingShare   = 4
	longestSettling = 15 * time.Second
)

// A settler looks for any valid plan, with more or less of what was carried.
type settler struct {
	Request
	ctx  context.Context
	book *jobfile.Book
}

// settle leaves the book with the carried promises, pins and frozen steps that can be kept.
func (r *Request) settle(ctx context.Context, book *jobfile.Book, previous []Placement) {
	ctx, cancel := context.WithTimeout(ctx, min(cmp.Or(r.TimeLimit/settlingShare, longestSettling), longestSettling))
	defer cancel()
	s := settler{*r, ctx, book}
	s.From = previous

	pins := book.Holds.Pinned
	book.Holds.Pinned = nil
	s.dropPromises()
	if lost := s.keepMost(&book.Holds.Pinned, pins); lost != nil {
		s.say(notice.New("These pins were not carried over, because a deadline or a predecessor now stands in their way: %s.", notice.List(lost)))
	}
	if lost := s.keepMost(&book.Holds.Frozen, s.firstHours(book)); lost != nil {
		s.say(&notice.Notice{Text: "These were not frozen, because a deadline or a predecessor now stands in their way: " + notice.List(lost) + ".", Flag: "freeze"})
	}
}

func (s *settler) say(n *notice.Notice) { s.book.Notices = append(s.book.Notices, n) }

// dropPromises takes the longest carried promise out of each conflict, as Moore and Hodgson's rule would.
// A conflict with a promise that is made today is left for the search to refuse, since it can still be avoided.
func (s *settler) dropPromises() {
	book := s.book
	for len(book.Previous.Promises) > 0 {
		group, err := s.obstacle()
		conflict, ok := errors.AsType[*ksum.ConflictError](err)
		if !ok {
			return
		}
		longest, jobs := -1, book.Groups[group].Jobs
		for _, j := range conflict.Jobs {
			i := slices.IndexFunc(book.Previous.Promises, func(p jobfile.Promise) bool { return p.Place == jobfile.Place{Group: group, Job: j} })
			if i < 0 && book.Groups[group].Rules[j].Promised {
				return
			}
			if i >= 0 && (longest < 0 || jobs[j].Duration > jobs[book.Previous.Promises[longest].Job].Duration) {
				longest = i
			}
		}
		if longest < 0 {
			return
		}
		s.say(s.brokenPromise(jobs, book.Previous.Promises[longest].Job, conflict))
		book.DropPromise(longest)
	}
}

func (s *settler) brokenPromise(jobs []jobfile.Job, dropped int, conflict *ksum.ConflictError) *notice.Notice {
	var others []string
	for _, j := range conflict.Jobs {
		if j != dropped {
			others = append(others, jobs[j].ID)
		}
	}
	reason, id := "it would end ", jobs[dropped].ID
	if others != nil {
		reason = "with the deadline of " + notice.List(others) + ", one would end "
	}
	n := notice.New("The promise of %s can no longer be kept, and was dropped: %s%s late, or more.", notice.Short(id, 60), reason, s.book.WithUnit(conflict.Late))
	return n.UseTo("promise the new date that ksum why gives", "promise", notice.Shell(notice.Short(id, 60)+"=DATE"))
}

// keepMost fills a list of the book's holds. Where a step cannot be held, neither are those
// behind it on its machine or in its order. It returns the names of all these.
func (s *settler) keepMost(held *[]jobfile.Turn, wanted []jobfile.Turn) (lost []string) {
	isBlocked := func(count int) bool {
		*held = wanted[:count]
		_, err := s.obstacle()
		return err != nil
	}
	for len(wanted) > 0 && isBlocked(len(wanted)) {
		count := sort.Search(len(wanted), isBlocked)
		if count == 0 { // they are not to blame
			break
		}
		machines, orders := map[int]bool{wanted[count-1].Machine: true}, map[jobfile.Place]bool{}
		rest := slices.DeleteFunc(slices.Clone(wanted[count-1:]), func(t jobfile.Turn) bool {
			if !machines[t.Machine] && !orders[t.Place] {
				return false
			}
			machines[t.Machine], orders[t.Place], lost = true, true, append(lost, s.book.Label(t))
			return true
		})
		wanted = slices.Concat(wanted[:count-1], rest)
	}
	*held = wanted
	return lost
}

// isImpossible reports whether an error proves that no plan keeps the rules.
func isImpossible(err error) bool {
	return errors.As(err, new(*ksum.ConflictError)) || errors.As(err, new(*ksum.CycleError)) || errors.As(err, new(*shop.CycleError))
}

// obstacle is why a group has no valid plan, or nil if none is proved. Without weights, the first valid plan ends a search.
func (s *settler) obstacle() (group int, err error) {
	options := ksum.Options{Threads: s.Threads, MemoryLimit: s.options(&Scope{Book: s.book}).MemoryLimit}
	if s.book.Shop != nil {
		posed, err := s.poseShop(s.book)
		if err != nil {
			return 0, err
		}
		if _, isValid := posed.knownPlan(); isValid {
			return 0, nil
		}
		posed.problem.Weights, posed.problem.Previous = make([]int64, len(posed.Jobs)), nil
		if _, _, err := posed.solve(s.ctx, nil, options); isImpossible(err) {
			return 0, err
		}
		return 0, nil
	}
	if uses := s.book.Uses; !uses.Deadlines && !uses.Predecessors {
		return 0, nil
	}
	machines, err := s.Machines(s.book)
	if err != nil {
		return 0, err
	}
	for g, m := range machines {
		if known, _ := m.knownOrder(); known != nil {
			continue
		}
		m.Problem.Weights, m.Problem.Previous = make([]int64, len(m.Jobs)), nil
		if _, err := m.solve(s.ctx, options); isImpossible(err) {
			return g, err
		}
	}
	return 0, nil
}

// giveWay is for a search that found neither a valid plan nor a proof that there is none. It frees the held
// steps, or else drops the carried promises that the nearest plan misses, which makes that plan valid.
// It returns the request for a further, shorter search, or nil if there is nothing to give up.
func (s *wholeShop) giveWay(r *Request, failure error) *Request {
	book := s.Book
	nearest, ok := errors.AsType[missedError](failure)
	if !ok || book.Previous == nil || r.thawed || r.Algorithm != ksum.Auto || errors.Is(failure, context.Canceled) {
		return nil
	}
	again := *r
	again.TimeLimit = (r.TimeLimit + settlingShare - 1) / settlingShare // rounded up, since 0 is no limit
	say := func(what string, names []string) {
		n := notice.New("No plan that keeps every deadline was found in time, though there may be one. So these %s: %s.", what, notice.List(names))
		book.Notices = append(book.Notices, n.UseTo("search longer", "time-limit", "TIME"))
	}
	var names []string
	for _, t := range slices.Concat(book.Holds.Pinned, book.Holds.Frozen) {
		names = append(names, book.Label(t))
	}
	if names != nil {
		book.Holds.Pinned, book.Holds.Frozen = nil, nil
		say("were not pinned", names)
		return &again
	}
	carried := func(b ksum.Breach) int {
		return slices.IndexFunc(book.Previous.Promises, func(p jobfile.Promise) bool { return p.Job == b.Job })
	}
	if len(nearest.missed) == 0 || slices.ContainsFunc(nearest.missed, func(b ksum.Breach) bool { return carried(b) < 0 }) {
		return nil
	}
	for _, b := range nearest.missed {
		book.DropPromise(carried(b))
		names = append(names, s.Jobs[b.Job].ID)
	}
	say("promises were dropped", names)
	again.From, again.KeepsFrom = s.placements(nearest.plan)(), false
	return &again
}

// withRemedy adds to a refusal what running work or a previous plan has to do with it.
func withRemedy(book *jobfile.Book, cause, refusal error) error {
	n, ok := errors.AsType[*notice.Notice](refusal)
	if !ok || !isImpossible(cause) && !errors.Is(cause, ksum.ErrNoOrder) {
		return refusal
	}
	if len(book.Holds.Running) > 0 {
		n.Hint = strings.TrimSpace(n.Hint + " What is running comes before all else. To plan without that, use --first-where ''.")
	}
	if book.Previous != nil && len(book.Previous.Promises) > 0 {
		n.Advise("plan without the previous plan's promises", "Drop the previous promises", "forget", jobfile.ForgetPromises)
	}
	if !isImpossible(cause) && len(book.Holds.Pinned) > 0 {
		n.Advise("plan without its pins", "Drop the previous pins", "forget", jobfile.ForgetPins)
	}
	if !isImpossible(cause) && len(book.Holds.Frozen) > 0 {
		n.Advise("freeze nothing", "Freeze nothing", "freeze", "0")
	}
	return n
}

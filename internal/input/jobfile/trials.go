package jobfile

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/advice"
	"github.com/ksum/ksum/internal/input/jobfile/roles"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Advice is tried before it is given: the book is built again, with the advised settings.

const (
	// A longer file is tried on its first trialRows.
	trialRows = 5000
	// All trials of a file together read at most trialBudget rows.
	trialBudget = 200_000
	// A second table counts as a row for each bytesPerRow.
	bytesPerRow = 50
)

type trials struct {
	ctx     context.Context
	blank   Book // as it was before the stages
	in      inputs
	options Options
	left    int
	answers map[string]error
}

func newTrials(ctx context.Context, blank Book, in inputs, o Options) *trials {
	return &trials{ctx: ctx, blank: blank, in: in, options: o, left: trialBudget, answers: map[string]error{}}
}

// advise adds the advice to the log, and puts first whatever makes the plan unfit to run.
func (r *built) advise(b *Book, t *trials, set settings, log *sheet.Log) {
	facts, header := t.facts(r.view), r.view.Header
	facts.Machines, facts.PickedBy, facts.Fixed = roles.Machines(r.view), set.pick.Columns(header), set.pick.Fixed(header)
	facts.Elsewhere, facts.Changeovers = b.elsewhere, &r.families.Times
	facts.Start, facts.Unit = set.axis.Start, b.Scale.Unit
	if r.whole != nil {
		facts.Plant, facts.Wait, facts.Spread = r.whole.plant, &r.whole.wait, r.whole.spreadAt
	}
	unfit, notes := advice.Give(r.view, r.values, facts)
	if len(t.options.FirstWhere) == 0 {
		notes.Add(advice.OnRunning(r.view, facts))
	}
	*log = slices.Insert(*log, r.adviceAt, notes...)
	if unfit != nil {
		b.Unfit, *log = unfit, slices.Insert(*log, 0, unfit)
	}
}

// facts are those that need no book. planned has the rows that advice must not lose, or is nil.
func (t *trials) facts(planned *sheet.View) advice.Facts {
	o := &t.options
	try := func(settings ...string) error {
		key := notice.Flags(settings...)
		if _, known := t.answers[key]; !known {
			t.answers[key] = t.try(settings, planned)
		}
		return t.answers[key]
	}
	return advice.Facts{Try: try, IsUnique: len(o.Unique) > 0, HasUnit: o.Unit != "", Sheets: t.blank.Sheets,
		Weights: o.Weights, Listed: o.Machines, OneChangeover: o.Changeover, OneWait: o.Wait}
}

func (t *trials) try(settings []string, before *sheet.View) error {
	if err := t.cutToHead(); err != nil {
		return err
	}
	t.left -= t.in.jobs.Rows() + int(t.in.finder.Bytes()/bytesPerRow)
	if t.left < 0 || t.ctx.Err() != nil {
		return advice.ErrUntried
	}
	o, b := t.options, t.blank
	o.written, b.Previous = nil, nil // what it passes on is never refused
	picks := false
	for pair := range slices.Chunk(settings, 2) {
		o.set(pair[0], pair[1])
		picks = picks || pair[0] == "where" || pair[0] == "unique"
	}
	after, err := b.buildQuietly(t.ctx, t.in, &o)
	if err != nil {
		return err
	}
	if before != nil && !picks && countLines(after.view, math.MaxInt) < countLines(before, t.in.jobs.LastLine()) {
		return notice.New("Some rows would have a cell that cannot be read.")
	}
	return b.checkCycles()
}

// cutToHead keeps the first rows of a long file. What names a row or a job may then miss it.
func (t *trials) cutToHead() (err error) {
	jobs, o := &t.in.jobs, &t.options
	if jobs.Rows() <= jobs.First+trialRows {
		return nil
	}
	rows := make([]int32, jobs.First+trialRows)
	for row := range rows {
		rows[row] = int32(row)
	}
	o.headOnly, o.Promise, o.PromiseRows, jobs.Unedited = true, nil, nil, nil
	jobs.Table, err = jobs.Repeat(rows)
	return err
}

// countLines counts the file's rows, up to a last one, of which something is planned.
func countLines(v *sheet.View, last int) (count int) {
	previous := 0
	for _, row := range v.Planned {
		line := v.Line(int(row))
		if line > last {
			break
		}
		if line != previous {
			count++
		}
		previous = line
	}
	return count
}

// checkCycles refuses predecessors that wait for each other, which reading alone does not.
func (b *Book) checkCycles() error {
	for _, group := range b.Groups {
		followers := make([]int, len(group.Rules))
		for _, rule := range group.Rules {
			for _, before := range rule.After {
				followers[before]++
			}
		}
		var free []int
		for j, count := range followers {
			if count == 0 {
				free = append(free, j)
			}
		}
		for i := 0; i < len(free); i++ {
			for _, before := range group.Rules[free[i]].After {
				followers[before]--
				if followers[before] == 0 {
					free = append(free, before)
				}
			}
		}
		if stuck := slices.IndexFunc(followers, func(count int) bool { return count > 0 }); stuck >= 0 {
			return notice.New("Some jobs would wait for each other: %s, or some that follow it.", notice.Quote(group.Jobs[stuck].ID))
		}
	}
	return nil
}

// set does to the options what a flag would, for those that advice gives.
func (o *Options) set(flag, value string) {
	texts := map[string]*string{"weights": &o.Weights, "changeover": &o.Changeover, "changeovers": &o.Changeovers,
		"machines": &o.Machines, "wait": &o.Wait, "start": &o.Start, "unit": &o.Unit}
	for role, spec := range column.Roles() {
		texts[spec.Flag] = &o.Columns[role]
	}
	lists := map[string]*[]string{"where": &o.Where, "first-where": &o.FirstWhere, "unique": &o.Unique, "unit-of": &o.UnitOf, "family-column": &o.Families}
	if list := lists[flag]; list != nil {
		*list = append(slices.Clip(*list), value)
	} else {
		*texts[flag] = value
	}
}

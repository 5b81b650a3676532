package advice

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Advice on times whose unit was assumed, or whose size a planner would doubt.

// onUnits names the lengths and the release dates that took the unit of another column.
func (a *adviser) onUnits() (notes sheet.Log) {
	// Where the durations have no unit either, one note and one flag are for all.
	if a.Unit == "" || a.read.Durations.HasBare {
		return nil
	}
	for _, l := range []*sheet.Amounts{&a.read.Setups.Amounts, &a.read.Changeovers.Amounts, &a.read.Waits.Amounts} {
		if l.Borrows && !a.HasUnit && !a.read.Units.ByRow {
			notes.Add(a.onBorrowed("The numbers under "+notice.Quote(a.NameOf(l.Role)), l, "unit-of", a.flagName(a.Columns[l.Role])+"="))
		}
	}
	if r := &a.read.Releases; r.Borrows {
		n := notice.New("The numbers under %s have no unit, and were read as %s.", notice.Quote(a.NameOf(column.Release)), cell.UnitName(r.Unit))
		other := a.read.Dues.Unit + a.read.Units.Duration - r.Unit
		a.advise(n, "read "+cell.UnitName(other), "Read "+cell.UnitName(other), "unit-of", a.flagName(a.Columns[column.Release])+"="+cell.UnitSetting(other))
		notes.Add(n)
	}
	if a.Changeovers.Borrows && a.OneChangeover != "" {
		notes.Add(a.onBorrowed("The changeovers", &a.Changeovers.Amounts, "changeover", a.OneChangeover))
	} else if a.Changeovers.Borrows {
		notes.Add(a.onBorrowed("The changeovers", &a.Changeovers.Amounts, "unit-of", changeover.UnitName+"="))
	}
	if a.Wait != nil && a.Wait.Borrows {
		notes.Add(a.onBorrowed("The waits", &a.Wait.Amounts, "wait", a.OneWait))
	}
	return notes
}

// onBorrowed offers the other likely unit, whose name completes the setting's value. That is a
// fix if the times are longer than the work itself.
func (a *adviser) onBorrowed(subject string, l *sheet.Amounts, flag, value string) *notice.Notice {
	read, other := a.Unit, int32(cell.Minute)
	if unit := a.read.Units.Duration; unit != 0 {
		read = cell.UnitName(unit)
	}
	if read == cell.UnitName(other) {
		other = cell.Hour
	}
	n, label := notice.New("%s have no unit, and were read as %s.", subject, read), ""
	if median(l.Values) > median(a.read.Durations.Values) {
		n.Text, label = n.Text+" Most are then longer than the work itself.", "Read "+cell.UnitName(other)
	}
	a.advise(n, "read "+cell.UnitName(other), label, flag, value+cell.UnitSetting(other))
	return n
}

// seconds takes a bare number for hours.
func seconds(a cell.Amount) float64 {
	scaler := cell.NewScaler(cell.Hour, 1)
	return scaler.Size(a)
}

// median is that of the first amounts that are not 0, in seconds.
func median(amounts []cell.Amount) float64 {
	var sizes []float64
	for _, a := range amounts[:min(len(amounts), evidenceRows)] {
		if a.Digits != 0 {
			sizes = append(sizes, seconds(a))
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[(len(sizes)-1)/2]
}

// onNoTime notices a cost or a mass that was read as a length of time, by its header or by the unit beside it.
func (a *adviser) onNoTime() *notice.Notice {
	for _, role := range []column.Role{column.Duration, column.Setup, column.Changeover, column.Wait} {
		at, h := a.Columns[role], a.HeadingOf(role)
		what := h.NoTime
		if next := at + 1; at >= 0 && h.Unit == 0 && slices.Contains(a.Header.Ranked(column.Unit), next) {
			what = cmp.Or(what, column.NewHeader([]string{a.Cell(int(a.Planned[0]), next).Text}).Headings[0].NoTime)
		}
		if what != "" && h.Pieces == 0 {
			return notice.New("%s was read as the %s, but looks like %s.", a.label(at), role.Spec().Noun, what).Offer("Choose another column", role.Spec().Flag, "")
		}
	}
	return nil
}

// Giants are so many times the median, are at most one row in so many, and are most of the work.
const giantFactor, giantRarity, fewestRows = 50, 10, 5

// onGiants notices a few rows that are most of the load, as a filler or a slip of the unit is.
func (a *adviser) onGiants() *notice.Notice {
	durations := a.read.Durations.Values
	least := giantFactor * median(durations)
	var giants []string
	var total, theirs float64
	for i, duration := range durations {
		size := seconds(duration)
		total += size
		if size > least {
			giants, theirs = append(giants, a.ID(a.Planned[i])+" ("+a.TextOf(int(a.Planned[i]), a.WorkRole())+")"), theirs+size
		}
	}
	if len(durations) < fewestRows || len(giants) > 1+len(durations)/giantRarity || 2*theirs <= total {
		return nil
	}
	return notice.New("%.0f%% of all the work is in %s, far more than in any other: %s. Check for a filler or a wrong unit.",
		math.Floor(100*theirs/total), notice.Count(len(giants), "row"), notice.List(giants)).Offer("Choose another column", a.WorkRole().Spec().Flag, "")
}

// A date is far from the rest if it is beyond their middle half by so many times its span, and by nearly a year.
const farFactor, farSeconds = 10, 300 * cell.Day

// onFarDates notices a slip in a due date's year, or a filler.
func (a *adviser) onFarDates() *notice.Notice {
	var instants []int64
	for _, instant := range a.read.Dues.GivenDates {
		instants = append(instants, instant)
		if len(instants) == evidenceRows {
			break
		}
	}
	if len(instants) < fewestRows-1 {
		return nil
	}
	slices.Sort(instants)
	quarter := (len(instants) + 2) / 4
	low, high := instants[quarter], instants[len(instants)-1-quarter]
	margin := max(farSeconds, farFactor*(high-low))
	var far []string
	for i, instant := range a.read.Dues.GivenDates {
		if (instant < low-margin || instant > high+margin) && instant != a.Start {
			far = append(far, a.ID(a.Planned[i])+" ("+a.TextOf(int(a.Planned[i]), column.Due)+")")
		}
	}
	if len(far) == 0 {
		return nil
	}
	return notice.New("Due far from all the others: %s. Check the year, or leave the cell blank for no due date.", notice.List(far))
}

// onUnixTimes notices due dates that were read as plain numbers, and are of the size of Unix times.
func (a *adviser) onUnixTimes() *notice.Notice {
	if a.read.Dated() || a.Columns[column.Due] < 0 || a.read.Dues.Unit != 0 {
		return nil
	}
	values := a.Profile(a.Columns[column.Due]).Distinct
	if len(values) == 0 || slices.ContainsFunc(values, func(text string) bool { _, ok := cell.UnixTime(text); return !ok }) {
		return nil
	}
	at, _ := cell.UnixTime(values[0])
	n := notice.New("The due dates were read as plain numbers, but may be Unix times: %s is %s UTC.", values[0], at.Format("2006-01-02 15:04"))
	settings := []string{"start", "now"}
	if inMilli := values[0] != strconv.FormatInt(at.Unix(), 10); inMilli && a.read.Durations.HasBare {
		settings = append(settings, "unit", "ms")
	}
	return a.adviseOrExplain(n, "read them as dates", "", settings...)
}

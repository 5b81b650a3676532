package jobfile

import (
	"maps"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// shopValues has the flags that have a book planned as a whole shop.
func (o *Options) shopValues() map[string]string {
	values := map[string]string{"machines": o.Machines, "machine-times": o.MachineTimes, "routing": o.Routing,
		"choice-columns": o.ChoiceColumns, "step-columns": o.StepColumns, "form": o.Form, "wait": o.Wait}
	for role, spec := range column.Roles() {
		if spec.Shop {
			values[spec.Flag] = o.Columns[role]
		}
	}
	return values
}

// shopFlags lists those of them that were given.
func (o *Options) shopFlags() []string { return givenFlags(o.shopValues()) }

// givenFlags lists those that have a value, by name.
func givenFlags(values map[string]string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(values)), func(flag string) bool { return values[flag] == "" })
}

// IsShop reports whether the options have the book planned as a whole shop.
func (o *Options) IsShop() bool { return len(o.shopFlags()) > 0 }

// exclusions lists, for some flags, those that say the same thing in another way.
var exclusions = map[string][]string{
	"wait":           {"wait-column"},
	"choice-columns": {"machine-column", "machine-times", "duration-column", "rate", "rate-column"},
	"step-columns":   {"machine-column", "machine-times", "duration-column", "rate", "rate-column", "choice-columns", "routing", "step-column"},
	"form": {"machine-column", "machine-times", "duration-column", "rate", "rate-column", "choice-columns", "routing", "step-column",
		"step-columns", "order-column", "orlib"},
}

// ShopRivals lists the pairs of flags, one of them a whole shop's, of which only one may be given.
func ShopRivals() (pairs [][]string) {
	for flag := range new(Options).shopValues() {
		pairs = append(pairs, []string{flag, "by"})
		for _, rival := range exclusions[flag] {
			pairs = append(pairs, []string{flag, rival})
		}
	}
	return pairs
}

// checkShop finds the mistakes among a whole shop's flags, and reads the one wait for all steps.
func (o *Options) checkShop(format sheet.Format) (wait *cell.Amount, err error) {
	flags := o.shopFlags()
	if len(flags) == 0 {
		return nil, nil
	}
	if o.Columns[column.By] != "" {
		return nil, &notice.Notice{Text: "Machines are planned either each on its own or as a whole shop. Choose one.", Flag: "by", Hint: "Leave out this or --" + flags[0] + ".", Usage: true}
	}
	others := givenFlags(map[string]string{"duration-column": o.Columns[column.Duration], "rate": o.Rate, "rate-column": o.Columns[column.Rate]})
	if o.ORLib > 0 {
		others = append(others, "orlib")
	}
	for _, flag := range flags {
		for _, rival := range exclusions[flag] {
			if slices.Contains(flags, rival) || slices.Contains(others, rival) {
				return nil, &notice.Notice{Text: "--" + flag + " already says what --" + rival + " would. Choose one.", Flag: flag, Hint: "Leave out this or --" + rival + ".", Usage: true}
			}
		}
	}
	if o.Form != "" && o.Form != "jobshop" && o.Form != "flexible" {
		return nil, notice.Setting("form", o.Form, "jobshop or flexible")
	}
	if plant.IsInline(o.Machines) {
		if _, err := plant.Inline(o.Machines); err != nil {
			return nil, err
		}
	}
	return parseLength("wait", o.Wait, format)
}

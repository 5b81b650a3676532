package compat

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// These patterns match the end of a path such as .json.schedule[A].start.
var (
	// Text for people, and names that differ from run to run.
	forPeople = regexp.MustCompile(`\.(notices|terms|sentences|error\.(message|hint)|cells\[\d+]\.message|fixes\.[^.]+\.label)$|` +
		`\.events\.\w+\.(id|status|command|html)$`)
	// A later release may write a later version, so long as it reads this one.
	ofFormat = regexp.MustCompile(`\.toml\.version$`)
	// What follows from the choice among equally good orders.
	ofBestOrder = regexp.MustCompile(`\.(choices|threshold|tail|pivots|moved|lagoons|islands|increasing|consecutive_lagoons|spt_by_pivots|choice)$|` +
		`(\.json|\.(machines|csv)\[[^]]*]|\.compared\[best])\.(late_jobs|worst_delay|total_delay)$|` +
		`\.schedule\[[^]]*]\.(start|end|lateness|changeover)$`)
	// A rewritten notice need not name a setting or give a hint.
	optional   = regexp.MustCompile(`\.notices\[]\.(setting|hint)$`)
	mayBeEmpty = regexp.MustCompile(`\.(notices|pivots|moved|lagoons|islands)$`)
)

// A rule says how much of a value is promised.
type rule struct {
	typeOnly   bool
	givenOrder bool // the user chose the order, so what follows from it is promised too
}

// breaks lists the ways in which an answer fails a program written against an old one.
func breaks(old, now any) []string { return rule{}.compare("", old, now) }

func (r rule) compare(path string, old, now any) []string {
	if fmt.Sprintf("%T", old) != fmt.Sprintf("%T", now) {
		return []string{fmt.Sprintf("%s: was of type %T, is %T", path, old, now)}
	}
	r.typeOnly = r.typeOnly || forPeople.MatchString(path) || ofFormat.MatchString(path)
	r.typeOnly = r.typeOnly || !r.givenOrder && ofBestOrder.MatchString(path)
	switch old := old.(type) {
	case object:
		return r.compareFields(path, old, now.(object))
	case []any:
		return r.compareItems(path, old, now.([]any))
	}
	if r.typeOnly || equal(old, now) {
		return nil
	}
	return []string{fmt.Sprintf("%s: was %q, is %q", path, fmt.Sprint(old), fmt.Sprint(now))}
}

func (r rule) compareFields(path string, old, now object) (found []string) {
	switch {
	case old["best_value"] != nil || old["position"] != nil && !r.typeOnly || old["plan_position"] != nil:
		r.givenOrder = true // the JSON or a CSV row of evaluate
	case old["order"] == "best":
		r.givenOrder = false
	}
	for _, name := range slices.Sorted(maps.Keys(old)) {
		field := r
		// A pinned job has its place, but the other jobs decide whether it is in the tail.
		field.givenOrder = r.givenOrder || old["pinned"] == true && name != "tail"
		if value, ok := now[name]; ok {
			found = append(found, field.compare(path+"."+name, old[name], value)...)
		} else if !optional.MatchString(path + "." + name) {
			found = append(found, path+"."+name+": is gone")
		}
	}
	return found
}

func (r rule) compareItems(path string, old, now []any) (found []string) {
	if r.typeOnly {
		if len(old) == 0 {
			return nil
		}
		if len(now) == 0 && !mayBeEmpty.MatchString(path) {
			return []string{path + ": is empty"}
		}
		for _, item := range now {
			found = append(found, r.compare(path+"[]", old[0], item)...)
		}
		return found
	}
	list := path[strings.LastIndex(path, ".")+1:]
	// An order may be added to those compared, but no job to a plan.
	if len(old) != len(now) && list != "compared" {
		return []string{fmt.Sprintf("%s: had %d items, has %d", path, len(old), len(now))}
	}
	if list == "compared" {
		return r.compareByKey(path, "order", old, now)
	} else if list == "schedule" && !r.givenOrder {
		return r.compareByKey(path, "id", old, now)
	}
	for i := range old {
		found = append(found, r.compare(fmt.Sprintf("%s[%d]", path, i), old[i], now[i])...)
	}
	return found
}

// compareByKey pairs each old item with one of the same key. Jobs may share an id.
func (r rule) compareByKey(path, key string, old, now []any) (found []string) {
	left := slices.Clone(now)
	for _, item := range old {
		label := item.(object)[key]
		itemPath := fmt.Sprintf("%s[%v]", path, label)
		faults := []string{itemPath + ": is gone"}
		for i, other := range left {
			if o, _ := other.(object); o[key] == label {
				if faults = r.compare(itemPath, item, other); len(faults) == 0 {
					left = slices.Delete(left, i, i+1)
					break
				}
			}
		}
		found = append(found, faults...)
	}
	return found
}

func equal(old, now any) bool {
	if number, ok := old.(json.Number); ok {
		a, _ := new(big.Rat).SetString(number.String())
		b, _ := new(big.Rat).SetString(now.(json.Number).String())
		return a.Cmp(b) == 0
	}
	return old == now
}

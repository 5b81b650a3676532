//go:build unix

package main

import (
	"fmt"

	"github.com/ksum/ksum/internal/dev/published"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/generate/factory"
	"github.com/ksum/ksum/internal/notice"
)

// A task is what to minimise.
type task struct {
	objective string
	percent   int // of the jobs that count; 0 for every k
}

var (
	totalTardiness = task{"tardiness", 100}
	quarter        = task{"lateness", 25}
	everyK         = task{"lateness", 0}
)

func tardiness(percent int) task { return task{"tardiness", percent} }

func (t task) k(n int) int { return (n*t.percent + 99) / 100 }

func (t task) String() string {
	switch t.percent {
	case 0:
		return "every k"
	case 100:
		return "total " + t.objective
	}
	return fmt.Sprintf("%s, k = %d%%", t.objective, t.percent)
}

// An instance is a row of the table, before its seed is chosen.
type instance struct {
	name   string
	spec   generate.Spec
	layout string               // of a factory, or empty for one machine
	rules  string               // letters, as in ruleLetters
	files  []published.Instance // that take the place of the seeds
}

// A suite runs each solver on each task of each instance.
type suite struct {
	instances []instance
	tasks     []task
	solvers   []solver
	// uneven says that times differ too much between seeds for a median.
	uneven bool
}

func ksum(name, flags string) solver {
	return solver{name, "{ksum} {command} --objective {objective} --format json {jobs} " + flags}
}

var (
	alone       = []solver{ksum("ksum", "")}
	withOneCore = []solver{alone[0], ksum("ksum, one thread", "--threads 1")}
)

func sizes(ns ...int) (instances []instance) {
	for _, n := range ns {
		instances = append(instances, instance{name: "n = " + notice.Number(n), spec: generate.Hard(n, 0)})
	}
	return instances
}

func classes(n int) (instances []instance) {
	for t := 2; t <= 8; t += 2 {
		for r := 2; r <= 10; r += 2 {
			spec := generate.Hard(n, 0)
			spec.Tardiness, spec.Range = float64(t)/10, float64(r)/10
			instances = append(instances, instance{name: fmt.Sprintf("T = %.1f, R = %.1f", spec.Tardiness, spec.Range), spec: spec})
		}
	}
	return instances
}

func families(n int) (instances []instance) {
	for _, family := range generate.Families {
		spec := generate.Hard(n, 0)
		spec.Family = family
		instances = append(instances, instance{name: string(family), spec: spec})
	}
	fine := generate.Hard(n, 0)
	fine.Longest = 10_000_000
	return append(instances, instance{name: "durations to 10,000,000", spec: fine})
}

// shops have their due dates spread as in an order book.
func shops(n int, mixes ...string) (instances []instance) {
	spec := generate.Hard(n, 0)
	spec.Tardiness, spec.Range, spec.Longest = 0.55, 0.7, 1000
	for _, rules := range mixes {
		instances = append(instances, instance{name: fmt.Sprintf("n = %s, %s", notice.Number(n), rules), spec: spec, rules: rules})
	}
	return instances
}

// factories have each layout with weights and release dates, and any further rules.
func factories(n int, rules string) (instances []instance) {
	for _, layout := range factory.Layouts {
		in := shops(n, "wr"+rules)[0]
		in.name, in.layout = in.name+", "+string(layout), string(layout)
		instances = append(instances, in)
	}
	return instances
}

func plain(instances []instance, tasks []task, solvers []solver) suite {
	return suite{instances, tasks, solvers, false}
}

func withRules(instances []instance, flags string, tasks ...task) suite {
	return suite{instances, tasks, []solver{ksum("ksum", flags)}, true}
}

func (s suite) also(other solver) suite {
	s.solvers = append(s.solvers, other)
	return s
}

const tenSeconds = "--time-limit 10s"

var suites = map[string]suite{
	"tardiness": plain(sizes(100, 200, 300, 500, 700), []task{totalTardiness}, withOneCore),
	"ksum": plain(sizes(12, 20, 40, 70, 150, 400), []task{quarter},
		append(withOneCore[:2:2], ksum("fixed-k", "--algorithm fixed-k"), ksum("fixed-due", "--algorithm fixed-due"), ksum("fixed-duration", "--algorithm fixed-duration"))),
	"growth":   plain(sizes(500, 1000, 2000, 5000, 10_000, 20_000, 40_000), []task{totalTardiness, quarter}, alone),
	"any-k":    plain(sizes(10_000), []task{{"lateness", 1}, {"lateness", 10}, {"lateness", 50}, {"lateness", 75}, {"lateness", 90}, {"lateness", 99}}, alone),
	"frontier": plain(sizes(200, 500, 1000, 2000, 3000), []task{everyK}, withOneCore),
	"classes":  plain(classes(5000), []task{totalTardiness, quarter}, alone),
	"families": plain(families(10_000), []task{totalTardiness, quarter}, alone),
	"large":    plain(sizes(100_000), []task{totalTardiness, {"lateness", 1}, {"lateness", 10}, {"lateness", 50}, {"lateness", 75}, {"lateness", 99}}, alone),
	"million":  plain(sizes(1_000_000), []task{{"lateness", 100}, {"lateness", 10}, totalTardiness}, alone),

	"rules-20":    withRules(shops(20, "wr", "f", "wrf"), "", tardiness(5), tardiness(10), tardiness(25), tardiness(50), tardiness(75), totalTardiness, tardiness(0)),
	"rules-50":    withRules(shops(50, "wr", "f", "wrf"), "", totalTardiness),
	"rules-tenth": withRules(shops(50, "wr", "wrf"), tenSeconds, tardiness(10)),
	"rules-100":   withRules(shops(100, "wr", "wrf"), tenSeconds, tardiness(10), totalTardiness),
	"rules-200":   withRules(shops(200, "wr", "wrf"), tenSeconds, tardiness(10), totalTardiness),
	"shop-20":     withRules(factories(20, ""), tenSeconds, tardiness(10), totalTardiness),
	"shop-100":    withRules(append(factories(100, ""), factories(100, "f")...), tenSeconds, tardiness(10), totalTardiness).also(ksum("2 s", "--time-limit 2s")),
	"shop-500":    withRules(append(factories(500, ""), factories(500, "f")...), tenSeconds, tardiness(10), totalTardiness),
	"shop-first":  withRules(append(factories(5000, ""), factories(50_000, "")...), "--time-limit 1ms", totalTardiness),
	"batches":     withRules(append(shops(100, "wrf"), shops(200, "wrf")...), "", tardiness(10), totalTardiness).also(ksum("1 s", "--time-limit 1s")),
	"shop-large":  withRules(factories(5000, ""), tenSeconds, totalTardiness),
	"rules-large": withRules(append(shops(10_000, "wrdpf"), shops(100_000, "wrdpf")...), tenSeconds, tardiness(10), totalTardiness),
}

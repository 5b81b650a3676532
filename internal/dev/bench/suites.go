//go:build unix

package main

import (
	"fmt"

	"github.com/ksum/ksum/internal/generate"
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
	name string
	spec generate.Spec
}

// A suite runs each solver on each task of each instance.
type suite struct {
	instances []instance
	tasks     []task
	solvers   []solver
}

func ksum(name, flags string) solver {
	return solver{name, "{ksum} {command} {csv} --objective {objective} --format json " + flags}
}

var (
	alone       = []solver{ksum("ksum", "")}
	withOneCore = []solver{alone[0], ksum("ksum, one thread", "--threads 1")}
)

func sizes(ns ...int) (instances []instance) {
	for _, n := range ns {
		instances = append(instances, instance{"n = " + notice.Number(n), generate.Hard(n, 0)})
	}
	return instances
}

func classes(n int) (instances []instance) {
	for t := 2; t <= 8; t += 2 {
		for r := 2; r <= 10; r += 2 {
			spec := generate.Hard(n, 0)
			spec.Tardiness, spec.Range = float64(t)/10, float64(r)/10
			instances = append(instances, instance{fmt.Sprintf("T = %.1f, R = %.1f", spec.Tardiness, spec.Range), spec})
		}
	}
	return instances
}

func families(n int) (instances []instance) {
	for _, family := range generate.Families {
		spec := generate.Hard(n, 0)
		spec.Family = family
		instances = append(instances, instance{string(family), spec})
	}
	fine := generate.Hard(n, 0)
	fine.Longest = 10_000_000
	return append(instances, instance{"durations to 10,000,000", fine})
}

var suites = map[string]suite{
	"tardiness": {sizes(100, 200, 300, 500, 700), []task{totalTardiness}, withOneCore},
	"ksum": {sizes(12, 20, 40, 70, 150, 400), []task{quarter},
		append(withOneCore[:2:2], ksum("fixed-k", "--algorithm fixed-k"), ksum("fixed-due", "--algorithm fixed-due"), ksum("fixed-duration", "--algorithm fixed-duration"))},
	"growth":         {sizes(500, 1000, 2000, 5000, 10_000, 20_000, 40_000), []task{totalTardiness, quarter}, alone},
	"any-k":          {sizes(10_000), []task{{"lateness", 1}, {"lateness", 10}, {"lateness", 50}, {"lateness", 75}, {"lateness", 90}, {"lateness", 99}}, alone},
	"frontier":       {sizes(200, 500, 1000, 2000, 3000), []task{everyK}, withOneCore},
	"threads":        {sizes(2000, 10_000), []task{totalTardiness, quarter}, withOneCore},
	"classes":        {classes(5000), []task{totalTardiness, quarter}, alone},
	"families":       {families(10_000), []task{totalTardiness, quarter}, alone},
	"large":          {classes(100_000), []task{totalTardiness, {"lateness", 10}, {"lateness", 30}}, []solver{ksum("ksum", "--time-limit 10s")}},
	"large-families": {families(100_000), []task{totalTardiness, {"lateness", 10}}, []solver{ksum("ksum", "--time-limit 10s")}},
	"million":        {sizes(1_000_000), []task{{"lateness", 100}, {"lateness", 10}, totalTardiness}, alone},
}

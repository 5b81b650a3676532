package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/cli"
	"github.com/ksum/ksum/internal/dev/published"
	"github.com/ksum/ksum/internal/solver/steer"
)

// mostWork is where a search is stopped, to be judged by its gap.
const mostWork = 1_500_000_000

var ruleFlags = map[rune][2]string{
	'w': {"weights", "--weight-column w"},
	'r': {"releases", "--release-column r"},
	'd': {"deadlines", "--deadline-column latest_end"},
	'p': {"predecessors", "--after-column after"},
	'f': {"changeovers", "--family-column family --changeover-column changeover"},
}

// shops are jobs, rules and k, as in the benchmark command's suites.
var shops = strings.Split(`12 wrf 4, 20 wr 1, 20 wr 2, 20 wr 50%, 20 f 25%, 20 wrf 10%, 20 wrf 75%, 20 wrf all, 16 wr every, 30 wrf 3, 30 wp 50%,
	40 wr 4, 50 wr 5, 50 wr 10%, 50 wr all, 50 wrf all, 50 f all, 40 wrf 4, 50 wrd 25%, 50 wrp all, 100 w 10%, 100 wr 10%, 100 wr all,
	100 wrf 10%, 200 wr 10%, 200 wrf all, 200 rd 1, 150 d 25%, 500 w all, 1500 wrdpf 10%`, ",")

// commands lists the shops, and with KSUM_PUBLISHED a sample of the published instances.
func commands(b *testing.B) (commands []string) {
	for seed, shop := range shops {
		fields, file := strings.Fields(shop), filepath.Join(b.TempDir(), "jobs.csv")
		generate := fmt.Sprintf("generate -n %s -T 0.55 -R 0.7 --longest 1000 --seed %d -o %s", fields[0], seed, file)
		command := strings.Replace("solve -k "+fields[2]+" "+file, "solve -k every", "frontier", 1)
		for _, letter := range fields[1] {
			generate, command = generate+" --rules "+ruleFlags[letter][0], command+" "+ruleFlags[letter][1]
		}
		cli.Main(strings.Fields(generate))
		commands = append(commands, command)
	}
	for folder, every := range map[string]int{"weighted": 40, "release": 9, "setups": 17} {
		instances, _ := published.Read(filepath.Join(os.Getenv("KSUM_PUBLISHED"), folder, "optima.tsv"))
		for i := every / 2; i < len(instances); i += every {
			commands = append(commands, "solve -k all "+strings.Join(instances[i].Args, " "))
		}
	}
	return commands
}

type outcome struct {
	*steer.Panel
	Value      float64
	LowerBound float64 `json:"lower_bound"`
}

func measure(b *testing.B, command string, off ...*steer.Policy) outcome {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1)) // which each command lowers
	o, result := outcome{Panel: steer.NewPanel(off...)}, filepath.Join(b.TempDir(), "result.json")
	cli.Run(o.StopAt(steer.With(context.Background(), o.Panel), mostWork), strings.Fields(command+" --objective tardiness --time-limit 0 --threads 1 -o "+result))
	text, _ := os.ReadFile(result)
	if err := json.Unmarshal(text, &o); err != nil {
		b.Fatal(command, err)
	}
	return o
}

// BenchmarkPolicies switches each policy off, on the problems to which it applies. It gives the
// geometric mean of the work without it over the work with it, and the same of the gaps where
// neither search ends. Both are the same in every run. Use -benchtime 1x.
func BenchmarkPolicies(b *testing.B) {
	os.Stderr, _ = os.Open(os.DevNull)
	usual := map[string]outcome{}
	for _, command := range commands(b) {
		usual[command] = measure(b, command)
	}
	for _, policy := range steer.Policies {
		b.Run(policy.Name, func(b *testing.B) {
			ratios := map[string][]float64{}
			for command, with := range usual {
				if with.Used(policy) == 0 {
					continue
				}
				without := measure(b, command, policy)
				if with.Value > with.LowerBound && without.Value > without.LowerBound {
					ratios["gap"] = append(ratios["gap"], (without.Value-without.LowerBound)/(with.Value-with.LowerBound))
				} else {
					ratios["work"] = append(ratios["work"], float64(without.Work()+1e6)/float64(with.Work()+1e6))
				}
			}
			for kind, list := range ratios {
				sum, most := 0.0, 0.0
				for _, ratio := range list {
					sum, most = sum+math.Log(ratio), max(most, ratio)
				}
				b.ReportMetric(math.Exp(sum/float64(len(list))), kind+"-mean")
				b.ReportMetric(most, kind+"-most")
				b.ReportMetric(float64(len(list)), kind+"-runs")
			}
		})
	}
}

package shop_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/shop"
)

func ExampleSolve() {
	const saw, weld = 0, 1
	on := func(machine int, hours int64) shop.Step {
		return shop.Step{Modes: []shop.Mode{{Machine: machine, Duration: hours}}}
	}
	problem := shop.Problem{
		Machines:  make([]shop.Machine, 2),
		Objective: ksum.Tardiness,
		Orders: []shop.Order{
			{Due: 9, Steps: []shop.Step{on(saw, 3), on(weld, 4)}},
			{Due: 6, Steps: []shop.Step{on(saw, 2), on(weld, 5)}},
			{Due: 4, Steps: []shop.Step{on(saw, 2)}},
		},
	}
	solution, err := shop.Solve(context.Background(), problem, ksum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	times, _ := shop.Evaluate(problem, solution.Plan)
	fmt.Println(solution.Value, solution.Status, times.End)
	fmt.Println("The first order's sawing waits for its", times.Steps[0][0].WaitedFor)
	// Output:
	// 3 optimal [11 7 4]
	// The first order's sawing waits for its machine
}

func ExampleSolve_previous() {
	either := shop.Order{Due: 8, Steps: []shop.Step{{Modes: []shop.Mode{{Machine: 0, Duration: 4}, {Machine: 1, Duration: 4}}}}}
	problem := shop.Problem{
		Machines:  make([]shop.Machine, 2),
		Objective: ksum.LateCount,
		Orders:    []shop.Order{either, either, either},
		Previous:  shop.Plan{nil, {{Order: 1}, {Order: 0}}}, // order 2 is new
	}
	solution, err := shop.Solve(context.Background(), problem, ksum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for machine, steps := range solution.Plan {
		for _, step := range steps {
			fmt.Println("machine", machine, "order", step.Order)
		}
	}
	// Output:
	// machine 0 order 2
	// machine 1 order 1
	// machine 1 order 0
}

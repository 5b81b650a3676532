package ksum_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/ksum/ksum"
)

// The instance of the thesis's lemma 1.11, on which no simple rule is optimal.
var jobs = []ksum.Job{{Duration: 10, Due: 7}, {Duration: 10, Due: 7}, {Duration: 9, Due: 8}}

func ExampleSolve() {
	problem := ksum.Problem{Jobs: jobs, K: 2, Objective: ksum.Lateness}
	solution, err := ksum.Solve(context.Background(), problem, ksum.Options{TimeLimit: 10 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Order, solution.Value, solution.Status)
	// Output: [0 2 1] 33 optimal
}

func ExampleEvaluate() {
	score, err := ksum.Evaluate(ksum.Problem{Jobs: jobs, K: 2}, []int{0, 1, 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(score.Lateness, score.Tail, score.Value)
	// Output: [3 13 21] [false true true] 34
}

func ExampleFrontier() {
	curve, err := ksum.Frontier(context.Background(), ksum.Problem{Jobs: jobs}, ksum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, choice := range curve.Choices(context.Background()) {
		fmt.Printf("k = %d to %d: %v\n", choice.FirstK, choice.LastK, choice.Order)
	}
	fmt.Println(curve.Points[1].Value)
	// Output:
	// k = 1 to 1: [0 1 2]
	// k = 2 to 2: [0 2 1]
	// k = 3 to 3: [2 0 1]
	// 33
}

func ExampleSolve_rules() {
	problem := ksum.Problem{
		Objective: ksum.Tardiness,
		Jobs:      []ksum.Job{{Duration: 4, Due: 6}, {Duration: 2, Due: 3}, {Duration: 1, Due: 4}},
		Weights:   []int64{10, 1, 1},
		Releases:  []int64{0, 0, 5},
		After:     [][]int{nil, nil, {0}},
	}
	solution, err := ksum.Solve(context.Background(), problem, ksum.Options{})
	fmt.Println(solution.Order, solution.Value, solution.Status, err)
	// Output: [1 0 2] 3 optimal <nil>
}

func ExampleSolve_lateCount() {
	problem := ksum.Problem{
		Objective: ksum.LateCount,
		Jobs:      []ksum.Job{{Duration: 6, Due: 6}, {Duration: 2, Due: 7}, {Duration: 3, Due: 7}},
	}
	solution, err := ksum.Solve(context.Background(), problem, ksum.Options{})
	fmt.Println(solution.Order[2], solution.Value, solution.Status, err)
	// Output: 0 1 optimal <nil>
}

func ExampleSolve_previous() {
	// Job 3 is new and urgent. The others have time, and so keep yesterday's order.
	problem := ksum.Problem{
		Objective: ksum.Tardiness,
		Jobs:      []ksum.Job{{Duration: 2, Due: 20}, {Duration: 2, Due: 30}, {Duration: 2, Due: 40}, {Duration: 1, Due: 1}},
		Previous:  []int{2, 0, 1},
	}
	solution, err := ksum.Solve(context.Background(), problem, ksum.Options{})
	fmt.Println(solution.Order, solution.Value, err)
	// Output: [3 2 0 1] 0 <nil>
}

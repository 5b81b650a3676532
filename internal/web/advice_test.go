package web

import "testing"

func TestAdviceInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("steps.csv", "Order,Op,Machine,Hours,Due,Rush\nW1,10,Saw,1,9,Y\nW1,20,Mill,1,9,Y\nW2,10,Saw,1,9,N\n")
	p.await("#verdict h2", "Do not run this plan")
	p.checkAccess("an unfit plan")
	p.press("#offer button", "Plan the whole shop")
	p.await("#verdict h2", "All 2 orders are on time")
	p.press("#assumed button", "Weigh Y=5, N=1")
	p.await("#verdict", "weighted")

	// The next export has a word that the weights lack.
	p.upload("steps.csv", "Order,Op,Machine,Hours,Due,Rush\nW1,10,Saw,1,9,Y\nW2,10,Saw,1,9,Very\nW3,10,Saw,1,9,N\n")
	p.await("#reason", "no weight")
	p.press("#remedies button", "Weigh Very as Y")
	p.await("#verdict h2", "All 3 orders are on time")
}

func TestABetterAlternativeReplacesAnUnprovedPlanInABrowser(t *testing.T) {
	p := openPage(t)
	// The page's own search gets a poor plan, as one that is stopped early may.
	p.holds(`(() => {
		const fetch = window.fetch;
		window.fetch = (url, options) => fetch(/plans\?/.test(url) && !/keep=/.test(url) ? url + "&algorithm=spt" : url, options);
		return true;
	})()`)
	p.upload("jobs.csv", "Job,Hours,Due\nA,3,3\nB,2,5\nC,1,6\n")
	p.await("#verdict h2", "All 3 jobs are on time")
}

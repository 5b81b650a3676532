package cli

import (
	"fmt"
	"net"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/internal/web"
)

func serveCommand() *cobra.Command {
	var address, timeLimit, memoryLimit string
	var open bool
	var config web.Config
	command := &cobra.Command{
		Use:   "serve",
		Short: "Plan in your browser",
		Long: `Serve a page for planning, and its JSON API, on this computer. Files stay in memory and go nowhere else.
Stop it with Ctrl-C.`,
		Example: `  ksum serve --open
  ksum serve --addr localhost:9000 --time-limit 5m`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) (err error) {
			if config.TimeLimit, err = plan.ParseTimeLimit(timeLimit); err != nil {
				return err
			}
			if config.MemoryLimit, err = plan.ParseMemoryLimit(memoryLimit); err != nil {
				return err
			}
			debug.SetMemoryLimit(min(config.MemoryLimit, debug.SetMemoryLimit(-1)))
			host, _, err := net.SplitHostPort(address)
			if err != nil {
				return notice.Setting("addr", address, "a host and a port, such as 127.0.0.1:8080")
			}
			listener, err := net.Listen("tcp", address)
			if err != nil {
				return notice.New("Cannot listen on %s: %v.", notice.Plain(address), err).UseTo("choose another port", "addr", "127.0.0.1:0, which takes any free one")
			}
			bound := *listener.Addr().(*net.TCPAddr)
			if config.Host, config.Exposed = host, !bound.IP.IsLoopback(); config.Exposed {
				fmt.Fprintln(os.Stderr, "warning: the page has no login. Anyone who can reach this address can use it.")
			}
			if bound.IP.IsUnspecified() {
				bound.IP = net.IPv4(127, 0, 0, 1)
			}
			ctx, stop := signal.NotifyContext(command.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			fmt.Printf("Open http://%s/ in your browser. Press Ctrl-C to stop.\n", &bound)
			if open {
				go openBrowser("http://" + bound.String() + "/") // it may last as long as the browser
			}
			return web.Serve(ctx, listener, config)
		},
	}
	addFlags(command, group("Flags", func(f *pflag.FlagSet) {
		f.BoolVar(&open, "open", false, "open the page in your browser")
		f.StringVar(&address, "addr", "127.0.0.1:8321", "`host:port` to listen on; port 0 takes any free one")
		f.StringVar(&timeLimit, "time-limit", "60s", "the most `time` for one request")
		f.StringVar(&memoryLimit, "memory-limit", "", "the most memory for all requests together, a `size` (default half of what is available)")
	}))
	return command
}

func openBrowser(url string) {
	browser.Stdout = os.Stderr
	if err := browser.OpenURL(url); err != nil {
		printNotices([]*notice.Notice{notice.New("No browser could be opened (%v). Open %s yourself.", err, url)})
	}
}

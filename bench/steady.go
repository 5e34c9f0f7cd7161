package main

import (
	"bufio"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"github.com/groundwork-eq/groundwork/bench/workload"
)

// steadiness feeds one process 10,000 terms, and compares the last thousand with
// the second by when their answers arrive.
func (b *bench) steadiness() string {
	w := workload.Stream(10_000, 11, 6400)
	var second, last []result
	for range b.runs {
		cmd := exec.Command(b.groundwork, append([]string{"saturate", "-", "--mode", "incremental"}, w.Flags()...)...)
		cmd.Stdin = strings.NewReader(w.Text)
		stdout, err := cmd.StdoutPipe()
		must(err)
		must(cmd.Start())
		var arrived []time.Time
		for lines := bufio.NewScanner(stdout); lines.Scan(); {
			arrived = append(arrived, time.Now())
		}
		must(cmd.Wait())
		second = append(second, result{time: arrived[1999].Sub(arrived[999])})
		last = append(last, result{time: arrived[9999].Sub(arrived[8999])})
	}
	return fmt.Sprintf("In a stream of 10,000 terms the second thousand took %v and the last thousand %v, which is %s.\n",
		median(second), median(last), median(last).over(median(second)))
}

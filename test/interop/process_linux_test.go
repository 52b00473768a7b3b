package interop

import "syscall"

func init() {
	processAttributes = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}

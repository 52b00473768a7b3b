"""Runs a program in a terminal of 80 by 24, which grows once it has printed that size."""
import fcntl, os, pty, struct, sys, termios


def resize(terminal, width, height):
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))


def read(terminal):
    try:
        return os.read(terminal, 4096)
    except OSError:  # how Linux tells of the end
        return b""


pid, terminal = pty.fork()
if pid == 0:
    resize(0, 80, 24)
    os.execvp(sys.argv[1], sys.argv[1:])

shown = b""
while chunk := read(terminal):
    shown += chunk
    if b"80x24" in shown:
        resize(terminal, 132, 43)
sys.stdout.buffer.write(shown)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))

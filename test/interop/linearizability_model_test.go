package interop

import (
	"slices"
	"strings"
	"time"

	"github.com/anishathalye/porcupine"
)

// keys name the ConfigMaps that the clients fight over.
var keys = [...]string{"a", "b", "c"}

// content is an object's marks, sorted and joined by spaces, or empty if there is no object. Each write has a
// mark of its own, so a content names one version. A patch adds its mark; a create or an update leaves only its own.
type content string

func contentOf(marks []string) content {
	return content(strings.Join(slices.Sorted(slices.Values(marks)), " "))
}

func (c content) marks() []string { return strings.Fields(string(c)) }

type contents [len(keys)]content

type request struct {
	verb string
	key  int
	mark string
	// An update or a delete is on condition that the object is still the one that was read.
	basis         content
	basisRevision int64
}

func (r request) reads() bool { return r.verb == "get" || r.verb == "list" }

type outcome string

const (
	succeeded     outcome = "succeeded"
	notFound      outcome = "NotFound"
	alreadyExists outcome = "AlreadyExists"
	conflict      outcome = "Conflict"
	unknown       outcome = "unknown"
)

type response struct {
	outcome outcome
	// shown is all keys for a list, none for a delete, and otherwise the request's key.
	shown    contents
	revision int64
}

// operation is a request with what came of it, timed from the start of the run.
type operation struct {
	request
	response
	replica      int
	began, ended time.Duration
}

// perform is the specification: what a single copy of the data would answer, and hold afterwards.
func perform(held contents, r request) (result outcome, shown, next contents) {
	switch current := held[r.key]; {
	case r.verb == "list":
		return succeeded, held, held
	case r.verb == "create" && current != "":
		return alreadyExists, shown, held
	case r.verb != "create" && current == "":
		return notFound, shown, held
	case (r.verb == "update" || r.verb == "delete") && current != r.basis:
		return conflict, shown, held
	}
	switch r.verb {
	case "create", "update":
		held[r.key] = content(r.mark)
	case "patch":
		held[r.key] = contentOf(append(held[r.key].marks(), r.mark))
	case "delete":
		held[r.key] = ""
	}
	shown[r.key] = held[r.key]
	return succeeded, shown, held
}

type modelState struct {
	held contents
	// over is set after the last answer. A write of unknown outcome that is placed later never took effect.
	over bool
}

var singleCopy = porcupine.Model{
	Init: func() any { return modelState{} },
	Step: func(before, input, _ any) (bool, any) {
		state := before.(modelState)
		op, isOperation := input.(operation)
		if !isOperation || state.over {
			return true, modelState{over: true}
		}
		result, shown, next := perform(state.held, op.request)
		if op.outcome == unknown {
			return result == succeeded, modelState{held: next}
		}
		return result == op.outcome && shown == op.shown, modelState{held: next}
	},
}

// linearize judges a history that ends with a list. A write of unknown outcome may take effect at any later time, or never.
func linearize(history []operation) (porcupine.CheckResult, []operation) {
	var last time.Duration
	for _, op := range history {
		last = max(last, op.ended)
	}
	operations := []porcupine.Operation{{Call: int64(last + 1), Return: int64(last + 2)}}
	for _, op := range withoutIdle(history) {
		if op.outcome == unknown {
			op.ended = last + 3
		}
		operations = append(operations, porcupine.Operation{Input: op, Call: int64(op.began), Return: int64(op.ended)})
	}
	result := porcupine.CheckOperationsTimeout(singleCopy, operations, patience)
	if result != porcupine.Illegal {
		return result, nil
	}
	_, info := porcupine.CheckOperationsVerbose(singleCopy, operations, patience)
	return result, whereStuck(info)
}

// whereStuck gives the end of the longest order that the checker found.
func whereStuck(info porcupine.LinearizationInfo) (tail []operation) {
	var longest []porcupine.Operation
	for _, order := range info.PartialLinearizationsOperations()[0] {
		if len(order) > len(longest) {
			longest = order
		}
	}
	for _, placed := range longest[max(0, len(longest)-10):] {
		if op, ok := placed.Input.(operation); ok {
			tail = append(tail, op)
		}
	}
	return tail
}

// withoutIdle drops the operations of unknown outcome that cannot explain anything, as each doubles the search.
// A mark only goes with a version that somebody has read, so one that nobody has read was never written.
// Of several deletes of one version, the first can do whatever a later one can.
func withoutIdle(history []operation) (kept []operation) {
	read, deleted := map[string]bool{}, map[content]bool{}
	for _, op := range history {
		for _, c := range append(op.shown[:], op.basis) {
			for _, mark := range c.marks() {
				read[mark] = true
			}
		}
	}
	for _, op := range slices.SortedFunc(slices.Values(history), func(a, b operation) int { return int(a.began - b.began) }) {
		switch {
		case op.outcome != unknown:
		case op.verb == "delete" && !deleted[op.basis]:
			deleted[op.basis] = true
		case op.verb == "delete" || !read[op.mark]:
			continue
		}
		kept = append(kept, op)
	}
	return kept
}

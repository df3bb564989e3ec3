package modelfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"testing"

	"selfimprove/core"
)

type saver func(io.Writer) error

func (s saver) Save(out io.Writer) error { return s(out) }

func text(s string) saver {
	return func(out io.Writer) error {
		_, err := io.WriteString(out, s)
		return err
	}
}

// wantFolder checks the names in the working folder, and what the file "model" holds.
func wantFolder(t *testing.T, contents string, names ...string) {
	t.Helper()
	got, err := fs.Glob(os.DirFS("."), "*")
	must(t, err)
	if file, err := os.ReadFile("model"); err != nil || string(file) != contents || !slices.Equal(got, names) {
		t.Errorf("the folder has %q, and the file %q: %v", got, file, err)
	}
}

func TestSavingKeepsPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	for _, want := range []fs.FileMode{0o640, 0o606} {
		must(t, SaveFile("model", text("new")))
		if info, err := os.Stat("model"); err != nil || info.Mode() != want {
			t.Errorf("got %v and %v, want %v", info.Mode(), err, want)
		}
		must(t, os.Chmod("model", 0o606))
	}
	must(t, os.Chmod("model", 0o444))
	if os.Geteuid() != 0 { // root may write to any file
		wantError(t, SaveFile("model", text("newer")), fs.ErrPermission, "save model")
	}
	wantFolder(t, "new", "model")
}

func TestSavingFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.MkdirAll("a/b", 0o777), os.Symlink("a/b", "deep"),
		os.Symlink("../second", "a/b/first"), os.Symlink("../model", "a/second")))
	for _, contents := range []string{"where nothing was", "over a file"} {
		must(t, SaveFile("deep/first", text(contents)))
		wantFolder(t, contents, "a", "deep", "model")
	}
}

func TestPathsThatCannotBeSavedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, SaveFile("model", text("old")))
	must(t, errors.Join(os.Symlink("loop", "loop"), syscall.Mkfifo("pipe", 0o666)))
	for path, cause := range map[string]error{
		"": syscall.ENOENT, "missing/model": syscall.ENOENT, "missing/": syscall.ENOENT, ".": syscall.EISDIR,
		"model/below": syscall.ENOTDIR, "loop": syscall.ELOOP, "pipe": core.ErrSystem,
	} {
		err := SaveFile(path, text("new"))
		wantError(t, err, cause, "save "+path+": ")
		wantError(t, err, core.ErrSystem, "")
	}
	wantFolder(t, "old", "loop", "model", "pipe")
	must(t, SaveFile(strings.Repeat("n", 255), text("the longest name")))
}

func TestAFailedSaveLeavesTheOldFile(t *testing.T) {
	model := loaded(t, goldenNamed("sort-auto-limiting").file(t))
	t.Chdir(t.TempDir())
	must(t, SaveFile("model", text("old")))
	err := SaveFile("model", saver(func(out io.Writer) error { return errors.Join(text("half")(out), core.ErrOutOfMemory) }))
	if !errors.Is(err, core.ErrOutOfMemory) || errors.Is(err, core.ErrSystem) {
		t.Errorf("got %v", err)
	}
	wantFolder(t, "old", "model")

	// A limit on the size of files stands in for a full disk.
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	signal.Ignore(syscall.SIGXFSZ)
	defer signal.Reset(syscall.SIGXFSZ)
	err = SaveFile("model", saver(func(out io.Writer) error {
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: limit.Max}))
		defer syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)
		return model.Save(out)
	}))
	wantError(t, err, syscall.EFBIG, "save model")
	wantFolder(t, "old", "model")
}

func TestAKilledSaveLeavesTheOldFile(t *testing.T) {
	const child = "SELFIMPROVE_TEST_KILLED_SAVE"
	if os.Getenv(child) != "" {
		t.Fatal(SaveFile("model", saver(func(out io.Writer) error {
			return errors.Join(text("half")(out), syscall.Kill(os.Getpid(), syscall.SIGKILL))
		})))
	}
	program, err := os.Executable()
	must(t, err)
	t.Chdir(t.TempDir())
	t.Setenv(child, "1")
	must(t, SaveFile("model", text("old")))
	output, err := exec.Command(program, "-test.run=^"+t.Name()+"$").CombinedOutput()
	if errors.Is(err, syscall.ENOEXEC) {
		t.Skip("an emulator cannot start the program anew")
	} else if err == nil || err.Error() != "signal: killed" {
		t.Fatalf("%v: %s", err, output)
	}
	probe, _, err := create(".", "probe", 0o600)
	must(t, errors.Join(err, probe.Close()))
	if nameless := os.Remove("probe") != nil; nameless {
		wantFolder(t, "old", "model")
	} else if file, err := os.ReadFile("model"); err != nil || !bytes.Equal(file, []byte("old")) {
		t.Errorf("the file has %q: %v", file, err)
	}
}

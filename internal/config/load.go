package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"
)

const largestFile = 1 << 20

// Load reads a file, and checks its keys and the form of its values. Call Validate once any flags are applied.
func Load(path string) (Config, error) {
	file, err := os.Open(path)
	if err != nil {
		return Config{}, fmt.Errorf("reading the config: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, largestFile+1))
	if err != nil {
		return Config{}, fmt.Errorf("reading the config: %w", err)
	}
	if len(data) > largestFile {
		return Config{}, fmt.Errorf("%s is over 1 MB, too large to be a config file", path)
	}
	return parse(path, data)
}

func parse(path string, data []byte) (Config, error) {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return Config{}, err
	}
	text, err := decodeText(path, data)
	if err != nil {
		return Config{}, err
	}
	root, err := parseDocument(path, text)
	if err != nil {
		return Config{}, err
	}
	s := shape{file: path, dir: dir, lines: map[string]int{}}
	if s.check(root, reflect.TypeFor[Config](), ""); len(s.problems) > 0 {
		return Config{}, errors.Join(s.problems...)
	}
	c := fileDefault()
	if err := root.Decode(&c); err != nil {
		return Config{}, syntaxError(path, err)
	}
	c.file, c.lines = path, s.lines
	c.anchorPaths(dir)
	return c, nil
}

// decodeText undoes what Windows editors and pasting from a web page do to a file.
func decodeText(path string, data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		var err error
		if data, err = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("%s: %w", path, err)
		}
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\u00a0", " ", "\x1a", "").Replace(string(data))
	for i, line := range strings.Split(text, "\n") {
		indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
		switch {
		case !utf8.ValidString(line) || strings.ContainsRune(line, 0):
			return "", fmt.Errorf("%s:%d: this is not UTF-8 text; save the file as UTF-8", path, i+1)
		case strings.Contains(indent, "\t") && indent != line:
			return "", fmt.Errorf("%s:%d: YAML is indented with spaces, and this line has a tab", path, i+1)
		}
	}
	return text, nil
}

func parseDocument(path, text string) (*yaml.Node, error) {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return &yaml.Node{Kind: yaml.MappingNode}, nil
	} else if err != nil {
		return nil, syntaxError(path, err)
	}
	for {
		if err := decoder.Decode(&second); errors.Is(err, io.EOF) {
			return document.Content[0], nil
		} else if err != nil {
			return nil, syntaxError(path, err)
		}
		if !isNull(second.Content[0]) {
			return nil, fmt.Errorf("%s:%d: a second YAML document starts here, and would be ignored", path, second.Line)
		}
	}
}

var numberedLine = regexp.MustCompile(`line (\d+): (.*)`)

func syntaxError(path string, err error) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	if match := numberedLine.FindStringSubmatch(message); match != nil {
		return fmt.Errorf("%s:%s: %s", path, match[1], match[2])
	}
	if strings.HasPrefix(message, "unknown anchor") { // the library would quote it, and it may be a password
		return fmt.Errorf("%s: a value starts with *, which YAML takes for a reference; put it in quotes", path)
	}
	return fmt.Errorf("%s:1: %s", path, message)
}

// anchorPaths makes paths mean the same from any working directory.
func (c *Config) anchorPaths(dir string) {
	paths := []*string{&c.Data, &c.Hearing.Spotter, &c.Hearing.Roster, &c.HTTP.TLS.Certificate, &c.HTTP.TLS.Key}
	paths = append(paths, &c.Cluster.Credentials, &c.Cluster.TLS.CA, &c.Cluster.TLS.Certificate, &c.Cluster.TLS.Key)
	for i := range c.Sources {
		s := &c.Sources[i]
		paths = append(paths, &s.File, &s.Folder, &s.Talkgroups.CSV)
	}
	for _, nameOrPath := range []*string{&c.Hearing.Model, &c.Hearing.Profile} {
		if info, err := os.Stat(anchor(dir, *nameOrPath)); err == nil && !info.IsDir() || strings.Contains(*nameOrPath, "/") {
			paths = append(paths, nameOrPath)
		}
	}
	for _, path := range paths {
		*path = anchor(dir, *path)
	}
}

func anchor(dir, path string) string {
	if rest, inHome := strings.CutPrefix(path, "~/"); inHome {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

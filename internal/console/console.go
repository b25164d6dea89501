// Package console serves the dispatcher's console and the HTTP API behind it.
package console

import (
	"context"
	"embed"
	"io/fs"
	"net/http"

	"mayday/alerts"
	"mayday/internal/access"
	"mayday/internal/store"
)

// Options connects a console to a monitor. Every field is needed unless it says otherwise.
type Options struct {
	Store *store.Store
	// Unsaved may be nil.
	Unsaved *Unsaved
	// Operate applies an act. The events that it causes must reach Store or Unsaved.
	Operate func(channel string, a alerts.Action) ([]alerts.Event, error)
	// FetchClip, which may be nil, tries to bring a clip that Store lacks into it.
	FetchClip func(ctx context.Context, id string)
	// Status is called a few times a second for each open console.
	Status func() Status
	Access *access.Guard
	// Profile gives reports the whole mnemonic. Without it they list the parts that were unheard at some time.
	Profile *alerts.Profile
}

const pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

var (
	//go:embed web
	embedded embed.FS
	//go:embed openapi.yaml
	openAPI []byte
)

type server struct {
	Options
	// exporting admits one report or export at a time, which leaves the other cores to recognition.
	exporting chan struct{}
}

// route is one operation of openapi.yaml. With no role it is open to anyone.
type route struct {
	method, path string
	role         access.Role
	serve        func(http.ResponseWriter, *http.Request, access.Identity) error
}

func (s *server) routes() []route {
	return []route{
		{http.MethodGet, "/session", access.Viewer, s.session},
		{http.MethodPost, "/session", "", s.signIn},
		{http.MethodDelete, "/session", "", s.signOut},
		{http.MethodGet, "/status", access.Viewer, s.status},
		{http.MethodGet, "/events", access.Viewer, s.events},
		{http.MethodGet, "/stream", access.Viewer, s.stream},
		{http.MethodGet, "/transmissions", access.Viewer, s.search},
		{http.MethodGet, "/clips/{id}", access.Viewer, s.clip},
		{http.MethodGet, "/alerts", access.Viewer, s.listAlerts},
		{http.MethodPost, "/alerts", access.Operator, s.raise},
		{http.MethodGet, "/alerts/{id}", access.Viewer, s.showAlert},
		{http.MethodPost, "/alerts/{id}/actions", access.Operator, s.act},
		{http.MethodGet, "/exports/{file}", access.Viewer, s.export},
		{http.MethodGet, "/openapi.yaml", "", serveOpenAPI},
	}
}

// New returns the handler for "/" and "/api/v1/". Event streams last until their requests' contexts
// end, so a server should have no WriteTimeout, and should cancel its BaseContext before Shutdown.
func New(o Options) http.Handler {
	s := &server{Options: o, exporting: make(chan struct{}, 1)}
	mux := http.NewServeMux()
	for _, r := range s.routes() {
		mux.Handle(r.method+" /api/v1"+r.path, s.guarded(r))
	}
	mux.HandleFunc("GET /api/", func(w http.ResponseWriter, r *http.Request) {
		fail(w, r, &problem{http.StatusNotFound, "no such route; see /api/v1/openapi.yaml"})
	})
	// The page holds no radio traffic, and must load before anyone can sign in.
	files, _ := fs.Sub(embedded, "web")
	mux.Handle("GET /", http.FileServerFS(files))

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", pagePolicy)
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Cross-Origin-Opener-Policy", "same-origin")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store") // even a clip changes, from its first seconds to the whole
		mux.ServeHTTP(w, r)
	})
}

func (s *server) guarded(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var who access.Identity
		var err error
		if route.role != "" {
			who, err = s.Access.Check(r, route.role)
		}
		if err == nil {
			err = route.serve(w, r, who)
		}
		if err != nil {
			fail(w, r, err)
		}
	})
}

func serveOpenAPI(w http.ResponseWriter, _ *http.Request, _ access.Identity) error {
	w.Header().Set("Content-Type", "application/yaml")
	_, _ = w.Write(openAPI)
	return nil
}

package alerts

import (
	"sync"

	"mayday/internal/profile"
)

// Profile is one department's procedure and roster. It never changes, so trackers
// may share it.
type Profile struct{ procedure *profile.Profile }

// LoadProfile reads a built-in profile by name or a YAML file by path; an empty
// name gives the general profile. A roster path, if given, replaces the profile's own.
func LoadProfile(nameOrPath, rosterPath string) (*Profile, error) {
	procedure, err := profile.Load(nameOrPath, rosterPath)
	if err != nil {
		return nil, err
	}
	return &Profile{procedure}, nil
}

// Name returns what the profile calls itself.
func (p *Profile) Name() string { return p.resolve().Name }

func (p *Profile) resolve() *profile.Profile {
	if p == nil || p.procedure == nil {
		return generalProfile()
	}
	return p.procedure
}

var generalProfile = sync.OnceValue(func() *profile.Profile {
	procedure, err := profile.Load(profile.General, "")
	if err != nil {
		panic(err) // it is part of the program
	}
	return procedure
})

//! All integration tests are one binary, since each binary has to link Bevy.

mod election;

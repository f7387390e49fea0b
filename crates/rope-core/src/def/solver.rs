//! The choice of solver.

use serde::{Deserialize, Serialize};

use super::check::{self, Checked};

/// Which method advances the ropes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SolverKind {
    /// BDF2 with Newton's method: stable at any stiffness, and the only one with bodies and rigging.
    #[default]
    Newton,
    /// Garrido's explicit method, of first order.
    SymplecticEuler,
    /// Liang and Yin's explicit method, of second order, with position and velocity adjustment.
    Heun,
    /// Loock and Schömer's implicit Euler with conjugate gradients, of first order.
    ImplicitCg,
}

impl std::fmt::Display for SolverKind {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self::Newton => "newton",
            Self::SymplecticEuler => "symplectic-euler",
            Self::Heun => "heun",
            Self::ImplicitCg => "implicit-cg",
        })
    }
}

/// Chooses the solver.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Solver {
    /// The method. Default: `newton`.
    pub kind: SolverKind,
    /// Steps a frame, from 1 to 100,000; `newton` takes more only where it would not converge. Default: the
    /// solver picks, and `newton` shortens its steps through shocks.
    pub substeps: Option<u32>,
    /// How often `implicit-cg` builds and solves its system in a step, from 1 to 1,000. Default 10.
    pub rebuilds: u32,
}

impl Default for Solver {
    fn default() -> Self {
        Self { kind: SolverKind::Newton, substeps: None, rebuilds: 10 }
    }
}

impl Solver {
    /// This method, with its defaults.
    pub fn new(kind: SolverKind) -> Self {
        Self { kind, ..Self::default() }
    }

    setters! { substeps: u32, rebuilds: u32 }

    #[doc(hidden)]
    pub fn check(&self) -> Checked {
        let in_range = self.substeps.is_none_or(|count| (1..=100_000).contains(&count));
        check::require(in_range, "substeps", "must be from 1 to 100000")?;
        check::require((1..=1000).contains(&self.rebuilds), "rebuilds", "must be from 1 to 1000")
    }
}

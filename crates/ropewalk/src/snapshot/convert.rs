//! Conversions between records and what they stand for, field by field.

use glam::{DMat3, DQuat, DVec3};
use rope_core::def::{
    Air, Bending, BodyDef, Drum, Ground, Invalid, JointDef, ObstacleDef, PinDef, RopeDef, Solver, Water,
};
use rope_core::time::SolverStats;

/// Makes a record of something that is in use.
pub trait Capture<From> {
    fn capture(from: &From) -> Self;
}

/// Makes of a record the same record in the next format, or the thing that it stands for.
pub trait Convert<To> {
    fn convert(self) -> Result<To, Invalid>;
}

/// Types that are their own records: numbers, and public types, whose serde forms are part of the interface.
macro_rules! plain {
    ($($type:ty),*) => {$(
        impl Capture<$type> for $type {
            fn capture(from: &Self) -> Self {
                Clone::clone(from)
            }
        }

        impl Convert<$type> for $type {
            fn convert(self) -> Result<Self, Invalid> {
                Ok(self)
            }
        }
    )*};
}

plain!((), bool, u8, u32, i32, usize, f64, String, DVec3, DQuat, DMat3);
plain!(Air, Bending, BodyDef, Drum, Ground, JointDef, ObstacleDef, PinDef, RopeDef, Solver, SolverStats, Water);

impl<F, R: Capture<F>> Capture<Vec<F>> for Vec<R> {
    fn capture(from: &Vec<F>) -> Self {
        from.iter().map(R::capture).collect()
    }
}

impl<T, R: Convert<T>> Convert<Vec<T>> for Vec<R> {
    fn convert(self) -> Result<Vec<T>, Invalid> {
        self.into_iter().map(R::convert).collect()
    }
}

impl<F, R: Capture<F>> Capture<Option<F>> for Option<R> {
    fn capture(from: &Option<F>) -> Self {
        from.as_ref().map(R::capture)
    }
}

impl<T, R: Convert<T>> Convert<Option<T>> for Option<R> {
    fn convert(self) -> Result<Option<T>, Invalid> {
        self.map(R::convert).transpose()
    }
}

impl<F, R: Capture<F>> Capture<Box<F>> for Box<R> {
    fn capture(from: &Box<F>) -> Self {
        Box::new(R::capture(from))
    }
}

impl<T, R: Convert<T>> Convert<Box<T>> for Box<R> {
    fn convert(self) -> Result<Box<T>, Invalid> {
        (*self).convert().map(Box::new)
    }
}

impl<F, R: Capture<F>> Capture<[F; 2]> for [R; 2] {
    fn capture(from: &[F; 2]) -> Self {
        from.each_ref().map(R::capture)
    }
}

impl<T, R: Convert<T>> Convert<[T; 2]> for [R; 2] {
    fn convert(self) -> Result<[T; 2], Invalid> {
        let [first, second] = self;
        Ok([first.convert()?, second.convert()?])
    }
}

impl<F, G, R: Capture<F>, S: Capture<G>> Capture<(F, G)> for (R, S) {
    fn capture(from: &(F, G)) -> Self {
        (R::capture(&from.0), S::capture(&from.1))
    }
}

impl<T, U, R: Convert<T>, S: Convert<U>> Convert<(T, U)> for (R, S) {
    fn convert(self) -> Result<(T, U), Invalid> {
        Ok((self.0.convert()?, self.1.convert()?))
    }
}

/// The name of a record's field on the other side: the one after `as`, if there is one.
macro_rules! field {
    ($from:ident, $name:ident) => {
        $from.$name
    };
    ($from:ident, $name:ident, $other:ident) => {
        $from.$other
    };
}

/// Declares records of a released format, each with its conversion to a record of the next. A field has the same name
/// there, or the one after `as`. What the next format has besides takes its default.
macro_rules! frozen {
    ($($record:ident => $next:ty { $($name:ident $(as $other:ident)?: $type:ty),* $(,)? })*) => {$(
        #[derive(serde::Deserialize)]
        pub struct $record {
            $($name: $type,)*
        }

        impl Convert<$next> for $record {
            fn convert(self) -> Result<$next, Invalid> {
                let mut next = <$next>::default();
                $(field!(next, $name $(, $other)?) = self.$name.convert()?;)*
                Ok(next)
            }
        }
    )*};
}

/// Declares records that mirror working structs, with the conversions both ways. The names are those in the file. When
/// a working struct's field is renamed or added, this stops compiling; write a new name after `as`, and the file stays
/// as it was.
macro_rules! mirrored {
    ($($record:ident => $working:path { $($name:ident $(as $other:ident)?: $type:ty),* $(,)? })*) => {$(
        #[derive(Default, serde::Serialize, serde::Deserialize)]
        pub struct $record {
            $(pub $name: $type,)*
        }

        impl Capture<$working> for $record {
            fn capture(from: &$working) -> Self {
                Self { $($name: Capture::capture(&field!(from, $name $(, $other)?)),)* }
            }
        }

        impl Convert<$working> for $record {
            fn convert(self) -> Result<$working, Invalid> {
                type Working = $working;
                Ok(literal!(Working [] $(($($other)? $name; self.$name.convert()?))*))
            }
        }
    )*};
}

/// A struct literal, in which each value goes to the first of the names before it.
macro_rules! literal {
    ($type:ident [$($done:tt)*]) => {
        $type { $($done)* }
    };
    ($type:ident [$($done:tt)*] ($name:ident $($unused:ident)?; $value:expr) $($rest:tt)*) => {
        literal!($type [$($done)* $name: $value,] $($rest)*)
    };
}

/// Declares a record that mirrors a working enum whose variants each hold one thing or none. The first holds none.
macro_rules! mirrored_enum {
    ($record:ident => $working:ty { $first:ident, $($variant:ident($type:ty)),* $(,)? }) => {
        #[derive(Default, serde::Serialize, serde::Deserialize)]
        pub enum $record {
            #[default]
            $first,
            $($variant($type),)*
        }

        const _: () = {
            type Working = $working;

            impl Capture<Working> for $record {
                fn capture(from: &Working) -> Self {
                    match from {
                        Working::$first => Self::$first,
                        $(Working::$variant(inner) => Self::$variant(Capture::capture(inner)),)*
                    }
                }
            }

            impl Convert<Working> for $record {
                fn convert(self) -> Result<Working, Invalid> {
                    Ok(match self {
                        Self::$first => Working::$first,
                        $(Self::$variant(inner) => Working::$variant(inner.convert()?),)*
                    })
                }
            }
        };
    };
}

/// Lets records that two formats share pass from one to the next.
macro_rules! unchanged {
    ($($record:ty),*) => {$(
        impl Convert<$record> for $record {
            fn convert(self) -> Result<Self, Invalid> {
                Ok(self)
            }
        }
    )*};
}

pub(super) use {field, frozen, literal, mirrored, mirrored_enum, unchanged};

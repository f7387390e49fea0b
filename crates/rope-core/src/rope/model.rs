//! What a rope is made of. No step changes it.
//!
//! A rope is a row of sections, each of one material. They are placed by material coordinate: unstretched metres from
//! where the rope first started. The first and the last reach without end, so that winches have rope to pay out. Nodes
//! need not lie on the boundaries, and do not once rope has run through a sheave.

use std::ops::Range;

use crate::def::{Bending, Invalid, Properties, RopeDef, check};
use crate::tuning::remeshing::SLIVER;

/// A section after the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    /// The material coordinate at which it begins, m.
    pub start: f64,
    /// What it is made of.
    pub properties: Properties,
}

/// What a rope is made of. The keys that are not here are those of [`RopeDef`].
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "as in RopeDef")]
pub struct RopeModel {
    /// The first section. Most ropes have no other, and find it without following a pointer.
    pub first: Properties,
    /// The others, in order.
    pub later: Vec<Section>,
    pub bending: Bending,
    pub keep_shape: bool,
    pub collide: bool,
    pub self_collision: bool,
}

impl RopeModel {
    /// The model that `def` describes, with a section for each of these lengths (m) and nominal segment lengths (m).
    pub(super) fn new(def: &RopeDef, sizes: impl Iterator<Item = [f64; 2]>) -> Result<Self, Invalid> {
        let mut start = 0.0;
        let section = |(row, [length, segment_length]): (usize, [f64; 2])| {
            let section = Section { start, properties: Properties::new(def, row, segment_length)? };
            start += length;
            Ok(section)
        };
        let mut sections = sizes.enumerate().map(section).collect::<Result<Vec<_>, Invalid>>()?;
        let bends = sections.iter().any(|section| section.properties.bending_stiffness > 0.0);
        check::require(bends || !def.keep_shape, "keep_shape", "needs a `bending_stiffness` above zero")?;
        let flat = sections.iter().any(|section| section.properties.edgewise_stiffness.is_some());
        check::direction("edgewise", def.edgewise)?;
        check::require(flat || def.edgewise.is_none(), "edgewise", "needs an `edgewise_stiffness`")?;
        check::require(!flat || def.edgewise.is_some(), "edgewise", "is needed with an `edgewise_stiffness`")?;
        if def.keep_shape || sections.iter().any(|section| section.properties.twist_stiffness > 0.0) {
            sections.iter_mut().for_each(|section| section.properties.resist_twist());
        }
        let RopeDef { bending, keep_shape, collide, self_collision, .. } = *def;
        let later = sections.split_off(1);
        Ok(Self { first: sections[0].properties, later, bending, keep_shape, collide, self_collision })
    }

    /// Checks a model that was read from a snapshot.
    pub(super) fn check(&self) -> check::Checked {
        self.later.iter().try_for_each(|section| check::finite("sections", section.start))?;
        check::require(self.later.is_sorted_by(|a, b| a.start <= b.start), "sections", "are out of order")?;
        self.sections().try_for_each(Properties::check)
    }

    /// Takes compression from every section if any lacks it, as a rope needs that runs through a sliding node. The slack
    /// of a chain that has left a segment would otherwise be a crushing of the rope that is left in it.
    pub(super) fn level_compression(&mut self) {
        let all = self.sections().all(|section| section.compression);
        self.first.compression = all;
        self.later.iter_mut().for_each(|section| section.properties.compression = all);
    }

    /// Whether it has one section.
    #[inline]
    pub fn is_uniform(&self) -> bool {
        self.later.is_empty()
    }

    /// What each section is made of.
    #[inline]
    pub fn sections(&self) -> impl Iterator<Item = &Properties> + Clone {
        std::iter::once(&self.first).chain(self.later.iter().map(|section| &section.properties))
    }

    /// Whether `test` holds for any section.
    #[inline(always)]
    pub fn any(&self, test: impl Fn(&Properties) -> bool) -> bool {
        test(&self.first) || self.later.iter().any(|section| test(&section.properties))
    }

    /// The least of a figure over the sections.
    #[inline(always)]
    pub fn least(&self, figure: impl Fn(&Properties) -> f64) -> f64 {
        self.later.iter().fold(figure(&self.first), |least, section| least.min(figure(&section.properties)))
    }

    /// The greatest of a figure over the sections.
    #[inline(always)]
    pub fn greatest(&self, figure: impl Fn(&Properties) -> f64) -> f64 {
        -self.least(|properties| -figure(properties))
    }

    /// Whether its segments carry material frames, because it twists, yields, is flat, has bending friction or is curved at rest.
    pub fn is_rod(&self) -> bool {
        self.any(|section| section.twist_stiffness > 0.0)
    }

    /// The number of each section that has a part in `span` of material coordinates, and the length of that part.
    pub fn parts(&self, span: Range<f64>) -> impl Iterator<Item = (usize, f64)> + Clone {
        let sliver = SLIVER * (span.end - span.start).min(self.least(|section| section.segment_length));
        let number_at = |place: f64| self.later.partition_point(|section| section.start <= place);
        let (first, last) = (number_at(span.start + sliver), number_at(span.end - sliver));
        (first..=last.max(first)).map(move |number| {
            let from = if number == first { span.start } else { self.later[number - 1].start };
            (number, if number >= last { span.end } else { self.later[number].start } - from)
        })
    }

    /// What the section of this number is made of.
    pub fn section(&self, number: usize) -> &Properties {
        number.checked_sub(1).map_or(&self.first, |later| &self.later[later].properties)
    }

    /// The one material that acts as the rope does over `span` of material coordinates.
    pub fn blend(&self, span: Range<f64>) -> Properties {
        Properties::blend(self.parts(span).map(|(number, length)| (length, self.section(number))))
    }
}

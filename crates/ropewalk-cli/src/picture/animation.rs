//! Animated GIF: one palette, and in each frame only the pixels that changed.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::io::Write;

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

/// The palette's index for "as in the frame before".
const UNCHANGED: u8 = 0;
/// How many of the commonest colours are kept exactly, so that flat areas stay true.
const EXACT: usize = 40;

pub struct Palette {
    colours: Vec<[u8; 3]>,
    /// For each 24-bit colour, its index; [`UNCHANGED`] until it is first asked for.
    nearest: Vec<u8>,
}

impl Palette {
    /// A palette for pictures that are like these pixels.
    pub fn new(mut pixels: Vec<[u8; 3]>) -> Self {
        pixels.sort_unstable_by_key(|&colour| code(colour));
        let mut counted: Vec<_> = pixels.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect();
        // Weighting by the root of the count leaves shades for thin ropes beside a wide background.
        let weighted =
            counted.iter().flat_map(|&([r, g, b], count)| std::iter::repeat_n([r, g, b, 255], count.isqrt()));
        let learned = NeuQuant::new(1, 255 - EXACT, &weighted.flatten().collect::<Vec<u8>>()).color_map_rgb();
        counted.sort_by_key(|&(_, count)| Reverse(count));
        let exact = counted.iter().take(EXACT).map(|&(colour, _)| colour);
        let colours = [[0; 3]].into_iter().chain(exact).chain(learned.as_chunks().0.iter().copied()).collect();
        Self { colours, nearest: vec![UNCHANGED; 1 << 24] }
    }

    fn index(&mut self, colour: [u8; 3]) -> u8 {
        let nearest = &mut self.nearest[code(colour)];
        if *nearest == UNCHANGED {
            let distance =
                |other: &[u8; 3]| (0..3).map(|at| u32::from(other[at].abs_diff(colour[at])).pow(2)).sum::<u32>();
            let entries = (0..=u8::MAX).zip(&self.colours).skip(1);
            *nearest = entries.min_by_key(|(_, other)| distance(other)).map_or(1, |(index, _)| index);
        }
        *nearest
    }
}

fn code([red, green, blue]: [u8; 3]) -> usize {
    usize::from(red) << 16 | usize::from(green) << 8 | usize::from(blue)
}

pub struct Animation<W: Write> {
    encoder: Encoder<W>,
    size: [u16; 2],
    palette: Palette,
    /// The indices on show.
    shown: Vec<u8>,
}

impl<W: Write> Animation<W> {
    pub fn new(out: W, size @ [width, height]: [u16; 2], palette: Palette) -> Result<Self, EncodingError> {
        let mut encoder = Encoder::new(out, width, height, palette.colours.as_flattened())?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, size, palette, shown: vec![UNCHANGED; usize::from(width) * usize::from(height)] })
    }

    /// Adds a frame that stays for `delay` hundredths of a second.
    pub fn add(&mut self, pixels: &[[u8; 3]], delay: u16) -> Result<(), EncodingError> {
        let changes = pixels.iter().zip(&mut self.shown).map(|(&pixel, shown)| {
            let index = self.palette.index(pixel);
            if std::mem::replace(shown, index) == index { UNCHANGED } else { index }
        });
        let (buffer, [width, height]) = (Cow::Owned(changes.collect()), self.size);
        let (transparent, dispose) = (Some(UNCHANGED), DisposalMethod::Keep);
        self.encoder.write_frame(&Frame { width, height, delay, buffer, transparent, dispose, ..Frame::default() })
    }

    pub fn finish(self) -> Result<W, EncodingError> {
        self.encoder.into_inner()
    }
}

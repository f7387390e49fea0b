//! Animated GIF: one palette, and in each frame only the pixels that changed.

use std::cmp::Reverse;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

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

/// A frame's pixels, and the hundredths of a second for which it stays.
type Timed = (Vec<[u8; 3]>, u16);

/// The file's bytes. Frames are compressed on a second thread while the next are made.
pub fn encode(
    size: [u16; 2],
    palette: Palette,
    mut frames: impl Iterator<Item = Timed>,
) -> Result<Vec<u8>, EncodingError> {
    let (sender, receiver) = sync_channel(2);
    thread::scope(|scope| {
        let compressing = thread::Builder::new().spawn_scoped(scope, move || compress(size, palette, receiver))?;
        // Sending fails only once the other thread has stopped, and that says why.
        frames.all(move |frame| sender.send(frame).is_ok());
        compressing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn compress(
    [width, height]: [u16; 2],
    mut palette: Palette,
    frames: Receiver<Timed>,
) -> Result<Vec<u8>, EncodingError> {
    let mut encoder = Encoder::new(Vec::new(), width, height, palette.colours.as_flattened())?;
    encoder.set_repeat(Repeat::Infinite)?;
    let mut shown: Vec<[u8; 3]> = Vec::new();
    for (pixels, delay) in frames {
        let mut indices = vec![UNCHANGED; pixels.len()];
        for (at, &pixel) in pixels.iter().enumerate().filter(|&(at, pixel)| shown.get(at) != Some(pixel)) {
            let index = palette.index(pixel);
            if shown.get(at).is_none_or(|&before| palette.index(before) != index) {
                indices[at] = index;
            }
        }
        let (buffer, transparent, dispose) = (indices.into(), Some(UNCHANGED), DisposalMethod::Keep);
        encoder.write_frame(&Frame { width, height, delay, buffer, transparent, dispose, ..Frame::default() })?;
        shown = pixels;
    }
    encoder.into_inner()
}

//! The pictures' colours.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub [u8; 3]);

const fn hex(code: u32) -> Colour {
    let [_, red, green, blue] = code.to_be_bytes();
    Colour([red, green, blue])
}

pub const PAPER: Colour = hex(0xffffff);
pub const INK: Colour = hex(0x232b36);
pub const FAINT_INK: Colour = hex(0x667180);
pub const RULE: Colour = hex(0xdde2e8);
pub const GROUND: Colour = hex(0xeef0f2);
pub const SAND: Colour = hex(0xf1e7cf);
pub const WATER: Colour = hex(0x4da3dc);
pub const OBSTACLE: Colour = hex(0xaab4c0);
pub const MESH: Colour = hex(0xe3b94e);
pub const BODY: Colour = hex(0x3f9f98);
pub const WALL: Colour = hex(0x4a5462);
pub const OPEN_DOOR: Colour = hex(0xc4e8cb);
pub const SHUT_DOOR: Colour = hex(0xb5302b);

/// Okabe and Ito's colours, which stay apart under colour blindness.
const TEAMS: [Colour; 7] =
    [hex(0x0072b2), hex(0xd55e00), hex(0x009e73), hex(0xcc79a7), hex(0xe69f00), hex(0x56b4e9), hex(0x000000)];
/// Every stop stands out from the paper and from water.
pub const TENSION: &[Colour] = &[hex(0x2747b8), hex(0x7b37b5), hex(0xc72f83), hex(0xf0563f), hex(0xfca311)];
pub const DENSITY: &[Colour] = &[hex(0xfffdf2), hex(0xfee08b), hex(0xfb9a3c), hex(0xdc3b2c), hex(0x7a0c3c)];

impl Colour {
    /// The colour of the team with this index.
    pub fn team(index: usize) -> Self {
        TEAMS[index % TEAMS.len()]
    }

    /// The colour at `share`, from 0 to 1, of the way along evenly spaced `stops`.
    pub fn along(stops: &[Self], share: f64) -> Self {
        let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let index = (place as usize).min(stops.len() - 2);
        stops[index].mix(stops[index + 1], place - index as f64)
    }

    #[must_use]
    pub fn mix(self, other: Self, share: f64) -> Self {
        let share = (share * 256.0).clamp(0.0, 256.0) as u32;
        let channel = |at: usize| (u32::from(self.0[at]) * (256 - share) + u32::from(other.0[at]) * share + 128) >> 8;
        Self([0, 1, 2].map(|at| channel(at) as u8))
    }

    /// Darker below 1, and lighter above.
    #[must_use]
    pub fn lit(self, light: f64) -> Self {
        if light < 1.0 { hex(0).mix(self, light) } else { self.mix(PAPER, light - 1.0) }
    }
}

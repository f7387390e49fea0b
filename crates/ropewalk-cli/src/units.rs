//! Numbers as people read them.

/// Three significant digits and a prefix: `49.4 kN`, `12 ms`.
pub fn quantity(value: f64, unit: &str) -> String {
    const PREFIXES: [(f64, &str); 6] = [(1e9, "G"), (1e6, "M"), (1e3, "k"), (1.0, ""), (1e-3, "m"), (1e-6, "µ")];
    // Nobody counts in kiloseconds.
    let mut prefixes = PREFIXES.into_iter().filter(|&(factor, _)| unit != "s" || factor <= 1.0);
    match prefixes.find(|&(factor, _)| value.abs() >= 0.9995 * factor) {
        Some((factor, prefix)) => format!("{} {prefix}{unit}", short(value / factor)),
        None => format!("0 {unit}"),
    }
}

/// Three significant digits, or all those before the point, without trailing zeros.
pub fn short(value: f64) -> String {
    let decimals = if value == 0.0 { 0.0 } else { (2.0 - value.abs().log10().floor()).clamp(0.0, 9.0) };
    let text = format!("{value:.*}", decimals as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// `1 frame`, `2 frames`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The least of 1, 2 or 5 times a power of ten that is at least `value`, which is above zero.
pub fn round_step(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= value).unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_keep_three_digits_across_prefixes() {
        let cases = [(49363.0, "49.4 kN"), (999.7, "1 kN"), (100.0, "100 N"), (-0.0123, "-12.3 mN"), (1e-12, "0 N")];
        for (value, text) in cases {
            assert_eq!(quantity(value, "N"), text);
        }
        assert_eq!(quantity(36000.0, "s"), "36000 s");
        assert_eq!([0.011, 2.0, 30.0, 600.0].map(round_step), [0.02, 2.0, 50.0, 1000.0]);
    }
}

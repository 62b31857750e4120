//! Numbers as people read them.

use crate::words::figure;

/// Three significant digits, with an exponent when very small or very large.
pub(crate) fn real(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        0.01..100.0 => trimmed(format!(
            "{number:.*}",
            (2.0 - number.abs().log10().floor()) as usize
        )),
        100.0..999_999.5 => figure(number.round() as u64),
        _ => {
            let text = format!("{number:.2e}");
            let Some((mantissa, exponent)) = text.split_once('e') else {
                return text;
            };
            format!("{}e{exponent}", trimmed(mantissa.into()))
        }
    }
}

/// Both ends, with as many more digits as it takes to tell them apart.
pub(crate) fn range([low, high]: [f64; 2]) -> String {
    if real(low) != real(high) || low >= high {
        return format!("{} to {}", real(low), real(high));
    }
    let decimals = (high / (high - low)).log10().ceil() as usize + 1;
    match high {
        0.01.. => format!("{low:.0$} to {high:.0$}", decimals + 1),
        _ => format!("{low:.decimals$e} to {high:.decimals$e}"),
    }
}

/// A percentage with enough decimals to tell it from 0% and from 100%.
pub(crate) fn percent(share: f64) -> String {
    let margin = 100.0 * share.min(1.0 - share);
    let decimals = if margin > 0.0 {
        (2.0 - margin.log10().floor()).clamp(1.0, 12.0)
    } else {
        0.0
    };
    match share {
        0.0..1e-5 if share > 0.0 => format!("{}%", real(100.0 * share)),
        _ => format!(
            "{}%",
            trimmed(format!("{:.*}", decimals as usize, 100.0 * share))
        ),
    }
}

fn trimmed(number: String) -> String {
    if number.contains('.') {
        number.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        number
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_the_digits_that_matter() {
        assert_eq!(
            [[0.0, 0.003], [1.4491e-5, 1.4512e-5]].map(range),
            ["0 to 3e-3", "1.4491e-5 to 1.4512e-5"]
        );
        assert_eq!(
            [0u64, 999, 27_441_576].map(figure),
            ["0", "999", "27,441,576"]
        );
        assert_eq!(
            [0.0, 1e-5, 1.4512e-5, 0.05, 16.56, 2744.2, 1e10].map(real),
            ["0", "1e-5", "1.45e-5", "0.05", "16.6", "2,744", "1e10"]
        );
        assert_eq!(
            [0.0, 3.42e-8, 0.5, 0.96, 0.999_985_5, 1.0].map(percent),
            ["0%", "3.42e-6%", "50%", "96%", "99.99855%", "100%"]
        );
    }
}

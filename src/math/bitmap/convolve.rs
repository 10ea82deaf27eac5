//! Convolution, with zeros outside. Integers below 2^53 are exact as floats, so one loop serves all values.

use super::values::ROUNDING;
use super::{Bitmap, Numerators, Slack, Store, Values, advance, filled, strides};
use crate::budget::{self, room_for};
use crate::math::{Error, Result};

/// A row with more values than this is parted along its first axis, so that it stays in the cache.
const LONG_ROW: usize = 1 << 14;

fn add_multiples(sums: &mut [f64], [(a, first), (b, second), (c, third)]: [(f64, &[f64]); 3]) {
    for (((sum, x), y), z) in sums.iter_mut().zip(first).zip(second).zip(third) {
        *sum += a * x + b * y + c * z;
    }
}

impl Values {
    /// Fills a row from a place on, with the numerators or with the values themselves.
    fn read(&self, start: usize, wants_numerators: bool, row: &mut [f64]) {
        match self.store() {
            Store::Bytes(all) if wants_numerators => {
                row.iter_mut().zip(&all[start..]).for_each(|(to, &from)| *to = from.into());
            }
            Store::Ints(all) if wants_numerators => {
                row.iter_mut().zip(&all[start..]).for_each(|(to, &from)| *to = from.into());
            }
            Store::Wholes(all) if wants_numerators => {
                row.iter_mut().zip(&all[start..]).for_each(|(to, &from)| *to = from as f64);
            }
            Store::Floats(all) => row.copy_from_slice(&all[start..start + row.len()]),
            _ => row.iter_mut().zip(start..).for_each(|(to, place)| *to = self.rough(place)),
        }
    }

    fn least_size(&self) -> f64 {
        let sizes = (0..self.count()).map(|place| self.rough(place).abs());
        sizes.filter(|&size| size > 0.0).fold(1.0, f64::min)
    }
}

impl Bitmap {
    /// The kernel's centre is at half its length, rounded down. One with fewer axes acts on the first ones.
    pub fn convolved(&self, kernel: &Self) -> Result<Self> {
        if kernel.shape.len() > self.shape.len() {
            let (needed, found) = (kernel.shape.len(), self.shape.len());
            return Err(Error::invalid(format!(
                "the kernel has {needed} axes, and the bitmap only {found}"
            )));
        }
        let (values, taps) = (&self.values, &kernel.values);
        let gain: f64 = (0..taps.count()).map(|place| taps.rough(place).abs()).sum();
        let are_fractions = values.has_numerators() && taps.has_numerators();
        let denominator = (values.denominator.checked_mul(taps.denominator))
            .filter(|&all| are_fractions && values.magnitude() * gain * (all as f64) < 9e15);
        if let Some(denominator) = denominator {
            let mut all = Numerators::new(values.count())?;
            self.sweep(kernel, true, &mut |row| {
                row.iter().try_for_each(|&it| all.push(it as i64))
            })?;
            return self.with_values(all.over(denominator, values.is_decimal || taps.is_decimal));
        }
        let mut all = room_for(values.count())?;
        self.sweep(kernel, false, &mut |row| {
            all.extend_from_slice(row);
            Ok(())
        })?;
        let (count, size) = (taps.count() as f64, values.magnitude());
        let term =
            Slack::of_product((values.rough_slack(), size), (taps.rough_slack(), taps.magnitude()));
        let underflows = values.least_size() * taps.least_size() < f64::MIN_POSITIVE;
        let absolute = count * (term.absolute + if underflows { f64::MIN_POSITIVE } else { 0.0 });
        let relative = term.relative + count * ROUNDING;
        // Terms of one sign do not cancel, and so keep their relative error.
        let slack = match values.range().0 >= 0.0 && taps.range().0 >= 0.0 {
            true => Slack::new(absolute, relative),
            false => Slack::new(absolute + relative * size * gain, 0.0),
        };
        self.with_values(Values::floats(all, slack)?)
    }

    /// Gives the result row by row. A row takes in the last axes, along which the kernel does not reach.
    fn sweep(
        &self,
        kernel: &Self,
        is_exact: bool,
        give: &mut dyn FnMut(&[f64]) -> Result<()>,
    ) -> Result<()> {
        let mut axis = kernel.shape.iter().rposition(|&length| length > 1).unwrap_or(0);
        let (steps, mut lengths) = (strides(&self.shape), kernel.shape.clone());
        while steps[axis] * self.shape[axis] > LONG_ROW && steps[axis] >= 64 {
            axis += 1;
        }
        lengths.resize(self.shape.len(), 1);
        let reach = lengths[axis];
        let (step, length) = (steps[axis], steps[axis] * self.shape[axis]);
        let mut taps = filled(kernel.values.count(), 0.0)?;
        kernel.values.read(0, is_exact, &mut taps);
        // A row is read between margins of zeros, so that each tap sees a whole one, shifted.
        let shift = |by: usize| by.saturating_mul(step).min(length);
        let margin = shift(reach / 2);
        let (mut source, mut sum) = (filled(length + 2 * margin, 0.0)?, filled(length, 0.0)?);
        let (mut index, mut offset) = (vec![0; axis], vec![0; axis]);
        loop {
            sum.fill(0.0);
            for weights in taps.chunks(reach) {
                budget::poll()?;
                let start = (0..axis).try_fold(0, |start, k| {
                    let at = (index[k] + lengths[k] / 2).checked_sub(offset[k])?;
                    (at < self.shape[k]).then(|| start + at * steps[k])
                });
                advance(&mut offset, &lengths);
                let Some(start) = start else { continue };
                self.values.read(start, is_exact, &mut source[margin..margin + length]);
                // Three taps share a pass over the sums.
                for (first, group) in (0..).step_by(3).zip(weights.chunks(3)) {
                    budget::poll()?;
                    let term = |place: usize| {
                        let tap: usize = first + place.min(group.len() - 1);
                        let from = margin + shift((reach / 2).saturating_sub(tap))
                            - shift(tap.saturating_sub(reach / 2));
                        (group.get(place).copied().unwrap_or(0.0), &source[from..from + length])
                    };
                    if group.iter().any(|&weight| weight != 0.0) {
                        add_multiples(&mut sum, [term(0), term(1), term(2)]);
                    }
                }
            }
            give(&sum)?;
            if !advance(&mut index, &self.shape) {
                return Ok(());
            }
        }
    }

    /// Convolves with the same weights along each axis that has a length and is not colour.
    pub fn smoothed(&self, weights: &Values) -> Result<Self> {
        let mut smooth = None::<Self>;
        for axis in (0..self.spatial_axes()).filter(|&axis| self.shape[axis] > 1) {
            let kernel =
                Self::new([vec![1; axis], vec![weights.count()]].concat(), weights.clone())?;
            smooth = Some(smooth.as_ref().unwrap_or(self).convolved(&kernel)?);
        }
        Ok(smooth.unwrap_or_else(|| self.clone()))
    }
}

impl Values {
    /// A bell out to four times its width, with a total of 1.
    pub fn bell(width: f64) -> Result<Self> {
        let reach = (4.0 * width + 0.5) as i32;
        let height = |at: i32| (-0.5 * (f64::from(at) / width).powi(2)).exp();
        let total: f64 = (-reach..=reach).map(height).sum();
        // The exponent is at most 32, and its error passes into the height.
        let slack = Slack::new(0.0, (200.0 + 2.0 * f64::from(reach)) * ROUNDING);
        Self::floats((-reach..=reach).map(|at| height(at) / total).collect(), slack)
    }
}

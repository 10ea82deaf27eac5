//! How an algorithm is watched.

/// The steps of an algorithm, kept only when somebody has asked `why`.
#[derive(Debug)]
pub struct Trace<Step>(Option<Vec<Step>>);

impl<Step> Trace<Step> {
    pub fn new(watched: bool) -> Self {
        Self(watched.then(Vec::new))
    }

    pub fn off() -> Self {
        Self(None)
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Builds and keeps a step, or does neither.
    pub fn record(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step());
        }
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.0.unwrap_or_default()
    }
}

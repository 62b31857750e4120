//! Looks inside a run: playback, close-ups and explanations, all recomputed on demand.

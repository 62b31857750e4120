//! Pictures and recordings for slides and reports.

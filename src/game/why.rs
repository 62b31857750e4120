//! Ties the explanation of a run to the lines of the script.

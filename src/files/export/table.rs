//! A sheet as CSV. It holds only numbers and flags, so no cell can be taken for a formula.

use crate::lab::Sheet;

pub(crate) fn sheet_csv(sheet: &Sheet) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let keys = sheet.columns.iter().map(|(key, _)| key.to_string()).collect();
    let rows = sheet.rows.iter().map(|row| Vec::from_iter(row.iter().map(|datum| datum.exact())));
    for record in std::iter::once(keys).chain(rows) {
        writer.write_record(record).expect("every row has a cell for each column");
    }
    writer.into_inner().expect("memory takes every write")
}

package io.renderfarm.client.text;

import io.renderfarm.api.internal.LazyList;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.text.xlsx.SheetLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The sheet of a workbook that a job reads.
 *
 * @param choice what to tell the user, if it was chosen for them among several
 */
record ChosenSheet(SheetLayout layout, Optional<String> choice) {
    /** All that was decided for the user, once the rows have been taken. */
    List<JobSummary.Remark> remarks(String file) {
        List<JobSummary.Remark> remarks = new ArrayList<>();
        choice.ifPresent(words -> remarks.add(new JobSummary.Remark(words, 1, file, List.of())));
        int[] hidden = layout.hiddenRows();
        if (hidden.length > 0) {
            remarks.add(about(
                    Units.count(hidden.length, "row") + " that the spreadsheet hides or filters out "
                            + (hidden.length == 1 ? "was" : "were") + " taken too",
                    file,
                    hidden));
        }
        if (layout.totalsRows().length > 0) {
            remarks.add(about("a table's row of totals was left out", file, layout.totalsRows()));
        }
        return remarks;
    }

    private static JobSummary.Remark about(String note, String file, int[] rows) {
        return new JobSummary.Remark(
                note, rows.length, file, new LazyList<>(rows.length, index -> file + ":" + rows[index]));
    }
}

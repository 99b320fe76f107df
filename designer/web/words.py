"""The words of the page itself, by the names that its scripts use. They fill in the braces."""

from pile_models.messages import text

WORDS = {
    # The frame
    "checkTab": text("Check a pile"),
    "searchTab": text("Find the shortest"),
    "testsTab": text("Use load tests"),
    "language": text("Language"),
    "open": text("Open…"),
    "save": text("Save"),
    "saveAs": text("Save as…"),
    "saved": text("Saved"),
    "unsaved": text("Not saved"),
    "notKept": text("Not saved, and too large to survive a reload"),
    "differsFromDisk": text("Changed on disk"),
    "fileName": text("File name"),
    "replace": text("Replace the file"),
    "changedOnDisk": text(
        "{name} has been changed by another program since it was opened here. Replacing it loses those changes.",
        name="{name}",
    ),
    "nameTaken": text("The folder already has a file called {name}.", name="{name}"),
    "discard": text("Discard"),
    "reallyDiscard": text("Discard the unsaved work on {name}?", name="{name}"),
    "cancel": text("Cancel"),
    "close": text("Close"),
    "lost": text("The page cannot reach pile-designer. Start it again, and reload: your work is kept in this browser."),
    "tooLarge": text("{name} is larger than the limit of {size} MB.", name="{name}", size="{size}"),
    # The first screen
    "welcome": text("Start a project"),
    "aboutPage": text(
        "Check a pile, find the shortest safe one, or put load tests to use. Nothing leaves this computer."
    ),
    "fromTemplate": text("From a template"),
    "aboutTemplates": text("Each runs as it is. Its values are an example: replace them with your own."),
    "otherCodes": text("Under other codes"),
    "fromFile": text("From a file"),
    "dropProject": text("Drop a project file here."),
    "fileOrKept": text(
        "This browser holds unsaved work called {name}, which differs from the file of that name.", name="{name}"
    ),
    "openFile": text("Discard it, and open the file"),
    "openKept": text("Go on with the unsaved work"),
    "namesFiles": text(
        "{name} uses {names}, as found in {folder}. If it came from another folder, choose its own files in the form.",
        name="{name}",
        names="{names}",
        folder="{folder}",
    ),
    # The form
    "project": text("Project"),
    "moreFields": text("More ({count})", count="{count}"),
    "moreTables": text("Further settings"),
    "byDefault": text("{value} (default)", value="{value}"),
    "yes": text("yes"),
    "no": text("no"),
    "leaveOut": text("Leave out"),
    "removeKey": text("Remove it"),
    "asList": text("Give a list"),
    "asRange": text("Give a range"),
    "asValues": text("Give values"),
    "loadsFrom": text("Where the loads come from"),
    "givenLoads": text("Given directly"),
    "file": text("File…"),
    "chooseFile": text("Choose a file…"),
    "removeFile": text("Stop using it"),
    "dropGround": text("Or drop a boring, sounding or cone file here."),
    "fileLayersHint": text("Grey values are the file's; type to change one. The last row adds a layer."),
    "waterOutranks": text(
        "The file has water at a depth of {depth}. The level typed above is used instead; clear it to use the file's.",
        depth="{depth}",
    ),
    "investigation": text("How the file was read"),
    "addRow": text("Add a row"),
    "addColumn": text("Add a column"),
    "removeRow": text("Remove this row"),
    "row": text("row {number}", number="{number}"),
    "header": text("Header"),
    "clear": text("Clear"),
    "pasteHint": text("Paste from Excel, with or without headers."),
    "skippedColumns": text(
        "These columns match no field, or repeat one: {names}. Their values would not be used.", names="{names}"
    ),
    "pasteWithout": text("Paste without them"),
    "tooWide": text(
        "The cells are wider than the grid, so nothing was pasted. Add columns first, or copy the headers too."
    ),
    "moreRows": text("The first {shown} of {count} rows are shown. All are used.", shown="{shown}", count="{count}"),
    # Results
    "noResult": text("No result"),
    "stale": text("Out of date: the inputs have changed since this was computed. Run it again."),
    "waiting": text("Waiting to start…"),
    "cancelled": text("Cancelled."),
    "warnings": text("Warnings"),
    "warningCount": text("Warnings: {count}", count="{count}"),
    "moreResults": text("More results"),
    "report": text("Download the report"),
    "writingReport": text("Writing… (cancel)"),
    "reportStale": text("The inputs changed while the report was being written, so it was not downloaded."),
    "codeCheck": text("Code check"),
    "firstCheck": text("Starting. The first run after installing compiles the solver, which can take a minute."),
    "checking": text("Checking…"),
    "notChecked": text("No result: an input needs attention."),
    "pileInForm": text("The pile in the form"),
    "pileWithTests": text("The pile in the form, with the load tests of {name} ({site})", name="{name}", site="{site}"),
    "reliability": text("Reliability"),
    "aboutIndex": text(
        "The reliability index says how unlikely failure is in the reference period: 2 is about 1 in 44, and 3 "
        "about 1 in 740."
    ),
    "compute": text("Compute"),
    "sampling": text("Sampling…"),
    "notComputed": text("Not computed for these inputs."),
    # The search
    "searchTitle": text("The shortest safe pile"),
    "aboutSearch": text(
        "Tries the sections and lengths under Search, on the left, both by reliability and by the code."
    ),
    "search": text("Find the pile"),
    "searching": text("Searching…"),
    "mapping": text("Drawing the map of section against length…"),
    "mapByCode": text("Section against length, by the code checks"),
    "mapByReliability": text("Section against length, by reliability"),
    "mapLength": text("Embedment ({unit})", unit="{unit}"),
    "mapChosen": text("Chosen"),
    "mapSafe": text("Safe"),
    "mapFails": text("Fails {check}", check="{check}"),
    "mapUnknown": text("Not confirmed, or ruled out"),
    "mapHint": text(
        "Some of the piles searched, each judged quickly. Click one to put it in the form and check it in full."
    ),
    "onOtherBasis": text("On the other basis it {finding}.", finding="{finding}"),
    "tryPile": text("Try this pile"),
    "inForm": text("In the form"),
    "chosenPile": text("The chosen pile"),
    "closestPile": text("The closest pile, which is not safe"),
    # Load tests
    "records": text("The records"),
    "readings": text("Readings of load and displacement"),
    "capacities": text("One capacity for each pile"),
    "aboutCapacities": text(
        "The mode is uplift, compression, lateral or overturning; with none, uplift is taken. Under failed, "
        "write no for a pile that held its load."
    ),
    "dropTests": text("Or drop a CSV or Excel file here."),
    "notInTable": text("What the table leaves out"),
    "calibration": text("What the tests show"),
    "aboutCalibration": text(
        "Each test is compared with what the project on the left predicts for it. The prior is the belief before "
        "the tests, and the posterior that after them. The calibration is saved in the folder."
    ),
    "calibrate": text("Calibrate"),
    "calibrating": text("Fitting. The first run can take a minute or two…"),
    "downloadCalibration": text("Download the calibration"),
    "beforeAndAfter": text("The pile before and after"),
    "aboutComparison": text(
        "The search, without the tests and with them. Tests count in full only at their own site, so say where "
        "this pile stands."
    ),
    "compare": text("Compare"),
    "before": text("Without the tests"),
    "after": text("With the tests"),
    "noneSafe": text("No pile is safe"),
    "moreTests": text("Would more tests pay?"),
    "aboutPlan": text(
        "Simulates further tests on the pile in the form, from the calibration and site above. Give all three "
        "amounts for the saving."
    ),
    "plan": text("Simulate"),
    "planning": text("Simulating tests…"),
}

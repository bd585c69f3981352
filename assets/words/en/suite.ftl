suite-extension = Extension { $extension }
suite-file-and-line = { $file }, line { $line }
suite-in-delay = in { $delay }
suite-show-its-trace = Show its trace
suite-run-this-case = Run this case
suite-line = Line { $line }
suite-expected = Expected
suite-got = Got
suite-nothing = Nothing
suite-cases = Cases
suite-choose-all-of-title = Choose all of { $title }
suite-count-cases-which =
    { $count ->
        [one] { $count } case, which a standard server need not pass
       *[other] { $count } cases, which a standard server need not pass
    }
suite-count-cases =
    { $count ->
        [one] { $count } case
       *[other] { $count } cases
    }
suite-choose-name = Choose { $name }
suite-fault-for-suite = Fault for the suite
suite-with-fault = With a fault
suite-cases-that-it-meets-should-fail = The cases that it meets should fail.
suite-no-fault = No fault
suite-use-this-fault = Use this fault
suite-standard = Standard
suite-extensions = Extensions
suite-cases-in-state =
    { $state ->
        [passed] { $count } passed
        [failed] { $count } failed
        [skipped] { $count } skipped
        [waiting] { $count } waiting
       *[not-run] { $count } not run
    }
suite-running = Running
suite-run-ticked-chosen = Run { $ticked } chosen
suite-run-all = Run all
suite-untick-all = Untick all
suite-search-by-name-or-clause = Search by name or clause
suite-only-failed = Only failed
suite-export-as-junit = Export as JUnit
suite-no-case-matches = No case matches
suite-only-those-that-failed-are-shown = Only those that failed are shown.
suite-try-fewer-words = Try fewer words.
suite-case = Case
suite-select-case-to-see-its-steps = Select a case to see its steps
suite-each-runs-on-fresh-lab = Each runs on a fresh lab of its own, so this desk and its lab are not disturbed.
suite-not-run = Not run
suite-fault = Fault
suite-the-lab = The lab

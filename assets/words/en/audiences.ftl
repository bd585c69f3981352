audiences-several = several groups and units
audiences-to-several = To several
audiences-one-list = One send and one list, for any groups and units
audiences-invitation = Choose any groups and units below. Each user is listed once, however many of them they are in.
audiences-write-to-several = Write to several groups and units
audiences-to = To:
audiences-recipients = Who gets this
audiences-add = Add groups and units
audiences-who-gets-it = Who gets it?
audiences-find = Group, unit, role or audience
audiences-enter-adds = Enter adds a name, or finishes if none is typed.
audiences-typed-not-chosen = “{ $name }” is typed but not chosen. Choose a name from the list, or clear the box.
audiences-count-users =
    { $count ->
        [one] { $count } user
       *[other] { $count } users
    }
audiences-nobody-yet = Nobody is chosen yet
audiences-already-in = Already in
audiences-take-out-name = Take out { $name }
audiences-recent = Recent
audiences-saved = Saved
audiences-saved-as-name = Saved as “{ $name }”
audiences-remove-saved = Remove the saved audience
audiences-name-to-save = Name, to save this audience
audiences-save = Save
audiences-forward = Forward
audiences-forward-button = Forward…
audiences-forward-selected = Forward the selected message or file
audiences-enter-forwards = Enter forwards. Shift+Enter adds another first.
audiences-replace = Replace
audiences-replace-button = Replace…
audiences-replace-selected = Replace the selected file
audiences-replace-name = Replace { $name }?
audiences-replace-meaning =
    { $chosen ->
        [yes] It goes to the same members of { $names }.
       *[no] It goes to { $names }.
    } The old version is recalled once the new one has gone.

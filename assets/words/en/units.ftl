units-signed-in = Signed in
units-signed-out = Signed out
units-unknown = Unknown
units-signed-out-since =
    { $exact ->
        [yes] Signed out since { $time }
       *[no] Signed out since { $time } or earlier
    }
units-count-signed-in = { $affiliated } of { $members } members are signed in.
units-presence-trouble =
    { $trouble ->
        [refused] The server refuses to say who is signed in.
        [silent] The server has not answered who is signed in.
        [partial] The server has said only in part who is signed in.
       *[none] Who is signed in is not known.
    }
units-role = Role
units-holders = Held by
units-holder-unknown = Holder unknown
units-held-by =
    { $count ->
        [0] Nobody holds it
       *[other] Held by { $names }
    }
units-role-meaning = What you send here goes to whoever holds the role at that moment.
units-role-goes-to =
    { $count ->
        [0] Nobody holds { $role } now, so it cannot be written to.
        [one] { $role } is held by { $names }.
       *[other] { $role } is held by { $names }. The network chooses only one of them.
    }
units-role-goes-to-unknown = Who holds { $role } is not known. The network chooses who gets this.
units-take-over = Take it over
units-ad-hoc-group = Ad hoc group
units-ad-hoc-meaning = The network made this group, and does not list its members. You can write to it for as long as the network keeps it.
units-nearest-free = Nearest free
units-write-to-nearest-free = Write to the nearest free unit
units-write-to-nearest = Write to { $name }, which is free and near. { $key } goes to the nearest.
units-nearest-not-known = The nearest free units are not known. { $problem }
units-no-free-unit-has-position = No free unit has a known position.
units-metres = { $metres } m
units-kilometres = { $kilometres } km
units-ask-for-positions = Ask for positions
units-each-request-uses-battery = Of every unit, on any screen. Each answer takes some of its battery and of the network.
units-how-often-to-locate = How often to ask for positions
units-no-repeat = On request
units-every = Every { $period }
units-free-statuses = Statuses that mean free
units-free-meaning = A unit with no status is free too. None is while it is signed out, has an alarm or is named in an open incident.
units-count-units =
    { $count ->
        [one] { $count } unit
       *[other] { $count } units
    }
units-count-of-all-signed-in =
    { $unknown ->
        [0] { $signedIn } of { $count } signed in
       *[other] { $signedIn } of { $count } signed in, { $unknown } unknown
    }
units-find = Name, status, role or group
units-sort-by = Sort by
units-reversed = reversed
units-presence = Presence
units-position = Position
units-desk = Desk
units-free = Free
units-position-fault =
    { $fault ->
        [no-fix] No fix
        [impossible] Impossible
       *[no-answer] No answer
    }
units-position-fault-meaning =
    { $fault ->
        [no-fix] When last asked, it could not tell where it was.
        [impossible] Its last report gave an impossible position, which is not used.
       *[no-answer] It did not answer the last request.
    }
units-files = Files
units-count-files =
    { $count ->
        [one] { $count } file
       *[other] { $count } files
    }
units-lacks-of-sent =
    { $lacks ->
        [0] Lacks none
       *[other] Lacks { $lacks } of { $sent }
    }
units-lacks-not-known = What the units lack is not known. { $problem }
units-no-units = No units
units-members-are-listed-here = The members of your groups and your contacts are listed here.
units-none-has-those-words = No unit here has those words in its name, status, role or groups.
units-none-is-in-area = No unit is known to be in that area.
units-locate-all = Locate all
units-locate = Locate
units-write = Write
units-area = Area
units-draw-area = Draw an area
units-drag-over-map = Drag over the map, or
units-take-all-in-sight = Take all in sight
units-count-in-area =
    { $count ->
        [one] { $count } unit in the area,
       *[other] { $count } units in the area,
    }
units-by-last-known-position = by last known position
units-too-many-to-write = but one message goes to { $most } at most
units-write-to-them = Write to them
units-clear-area = Clear the area
units-draft-in-the-way = Another draft is here, to other recipients. Send it or clear it, then write to the area again.
units-group-not-joined =
    { $known ->
        [yes] { $name } (not joined)
       *[no] { $name } (unknown)
    }
units-move-button = Move…
units-move-name = Move { $name }
units-move = Move
units-ask = Ask
units-into-or-out-of =
    { $wanted ->
        [yes] Into { $group }
       *[no] Out of { $group }
    }
units-only-ask = Only ask, and let the crew decide
units-asked =
    { $wanted ->
        [yes] You have asked it to join { $group }.
       *[no] You have asked it to leave { $group }.
    }
units-move-meaning =
    { $wanted ->
        [yes] Once in the group, it gets the group’s messages and alerts.
       *[no] Once out of the group, it gets none of the group’s messages or alerts.
    }
units-lacks = Lacks
units-nearest-free-to-last-known = Nearest free to the last position of { $user }

dispatch-files-you-can-still-fetch = Files you can still fetch
dispatch-what-network-still-holds-for-you = What the network still holds for you: files that you missed, or left for later.
dispatch-from-sender-in-group = From { $sender } in { $group }
dispatch-until-time = Until { $time }
dispatch-nothing-to-fetch = Nothing to fetch
dispatch-network-holds-no-file = The network holds no file that you have yet to answer or download.
dispatch-conversations = Conversations
dispatch-all-conversations = All conversations
dispatch-new-conversation = New conversation
dispatch-one-conversation = One conversation
dispatch-showing = Showing:
dispatch-unread-in-other-conversations = unread in other conversations
dispatch-start-conversation = Start a conversation
dispatch-nobody-to-write-yet = Nobody to write to yet
dispatch-this-profile-has-no-groups = This profile has no groups. Anyone who writes to you appears on the left.
dispatch-no-file-can-go-to-name = No file can go to { $name }
dispatch-drop-to-attach-for-name = Drop to attach for { $name }
dispatch-you-will-see-who-gets = You will see who gets it before it is sent.
dispatch-conversation = Conversation
dispatch-count-other-members =
    { $count ->
        [one] { $count } other member
       *[other] { $count } other members
    }
dispatch-these-arrived-with-no-sender = These arrived with no sender, so they cannot be answered.
dispatch-groups-and-units = Groups and units
dispatch-search = Search
dispatch-unread-only = Unread only
dispatch-count-unread = { $count } unread
dispatch-no-group-or-unit-here = No group or unit here has that name.
dispatch-all-read = All read
dispatch-nothing-is-waiting-to-be-read = Nothing is waiting to be read.
dispatch-live-session-is-open = A live session is open
dispatch-opened-by-actor-at-time = { $emphasis } opened by { $actor } at { $time }
dispatch-live-session-ended = Live session ended
dispatch-by-actor-at-time = { $emphasis } by { $actor } at { $time }.
dispatch-end-session = End session
dispatch-start-live-session = Start a live session
dispatch-start-live-session-with-party = Start a live session with { $party }?
dispatch-start-session = Start the session
dispatch-it-keeps-line-open = It keeps a line open for a quick exchange of texts, with those who can be reached now. Your texts go inside it until it ends.
dispatch-new-conversation-with-name = New conversation with { $name }
dispatch-your-first-message-or-file = Your first message or file begins it, and gives it its title.
dispatch-in-reply-to-message = In reply to a message that this desk does not have
dispatch-in-reply-to = In reply to
dispatch-status = Status:
dispatch-count-in-run =
    { $kind ->
        [status] { $count } statuses
        [position] { $count } positions
       *[both] { $count } statuses and positions
    }
dispatch-what-you-receive-appears-here = What you receive appears here.
dispatch-drop-file-here-to-send = Drop a file here to send it and see who has it.
dispatch-write-below = Write below.
dispatch-write-below-or = Write below, or drop a file here to send it and see who has it.
dispatch-no-messages-yet = No messages yet
dispatch-count-unread-above = { $count } unread above
dispatch-count-unread-below = { $count } unread below
dispatch-new = New
dispatch-reply = Reply
dispatch-inbox = Inbox
dispatch-open-inbox = Open the inbox
dispatch-draft = Draft
dispatch-go-to-conversation = Go to the conversation
dispatch-nothing-selected = Nothing is selected
dispatch-select-for-details = Select a message or a file to see its details.

## Windows and dialogs

window-history = History · MCData Console
window-map = Map · MCData Console
window-failed = Not responding · { $title }
close-title = Close MCData Console?
close-warning =
    { $count ->
        [0] While the console is closed, no emergency alert or message reaches this desk.
        [one] An alarm is still open. While the console is closed, no emergency alert or message reaches this desk.
       *[other] { $count } alarms are still open. While the console is closed, no emergency alert or message reaches this desk.
    }
close-minimise = Minimise it
close-confirm = Close the console
close-keep = Keep it open
alarm-title = Alarm · MCData Console
alarm-why = This is shown here because the console’s window has stopped working. Later calls will show once you have answered.
alarm-reload = Reload the window
alarm-acknowledge = Acknowledge
alarm-leave = Let it ring

## Tray

tray-show = Show MCData Console
tray-quiet = Connected, no alarms
tray-not-connected = Not connected
tray-imminent-peril = Imminent peril
tray-emergency = Emergency

## Notifications

note-emergency = EMERGENCY: { $from }
note-imminent-peril = IMMINENT PERIL: { $from }
note-alert-from = Alert from { $position }
note-alert = Alert, with no position
note-group = The whole group is now in this state
note-item = A message or file with this priority
note-over = It has been cancelled since
note-alert-unconfirmed = Your alert has not got through
note-alert-refused = Your alert was refused
note-more-alarms =
    { $count ->
        [one] { $count } more alarm
       *[other] { $count } more alarms
    }
note-dismiss = Dismiss
note-unknown-sender = Unknown sender
note-file = File: { $name }
note-file-failed = A file was not saved
note-release = Your file is about to be ended
note-deadline = A deadline has passed, and { $count ->
        [one] { $count } recipient is still awaited
       *[other] { $count } recipients are still awaited
    }
note-extension = A sender asks for more time
note-extension-advice = Grant or refuse it in the window.
note-not-sent = Not sent
note-link-lost = Link lost

## The menu bar of macOS

menu-about = About MCData Console
menu-hide = Hide MCData Console
menu-hide-others = Hide Others
menu-quit = Quit MCData Console
menu-edit = Edit
menu-undo = Undo
menu-redo = Redo
menu-cut = Cut
menu-copy = Copy
menu-paste = Paste
menu-select-all = Select All
menu-window = Window
menu-minimise = Minimise
menu-full-screen = Full Screen
menu-close = Close Window
menu-history = History in a Second Window
menu-map = Map in a Second Window

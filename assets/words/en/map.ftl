map-positions-arrow-keys-move-map = Positions. The arrow keys move the map, and plus and minus zoom.
map-count-alerts-out-of-sight =
    { $count ->
        [one] { $count } alert out of sight
       *[other] { $count } alerts out of sight
    }
map-this-alert-gave-no-position = This alert gave no position.
map-last-one-known-is-ringed = The last one known is ringed.
map-nobody-has-reported-position-yet = Nobody has reported a position yet.
map-zoom-in = Zoom in
map-zoom-out = Zoom out
map-show-everyone = Show everyone
map-positions-may-be-old = Positions may be old. { $problem }
map-grid-only = Grid only. Choose a map in Settings.
map-copy-coordinates = Copy the coordinates
map-latitude-and-longitude-grid = Latitude and longitude grid
map-tile-server = Tile server
map-that-server-learns-which-places = That server learns which places you look at. With no server and no file, positions are shown on a plain grid, or on a lab’s simulated city.
map-not-saved = Not saved. { $mistake }
map-map-file = Map file
map-full-path-of-pmtiles-file = The full path of a .pmtiles file
map-pmtiles-file-of-images = A PMTiles file of images or of a Protomaps basemap. It needs no network, and is used rather than the tile server.
map-map-file-could-not-be-drawn = The map file could not be drawn. Start the console again.
map-tile-server-cannot-be-used = The tile server cannot be used. { $mistake } Mend it in Settings.
map-tiles-from-host-did-not-load = Tiles from { $host } did not load. Check the network, and the address in Settings.
map-tiles-from-host = Tiles from { $host }
map-north = N
map-south = S
map-east = E
map-west = W
map-map-file-is-damaged-or-incomplete = The map file is damaged or incomplete. Choose another in Settings.
map-map-file-holds-kind = The map file holds a kind of tile that cannot be drawn. Choose another in Settings.
map-map-file-vector-tiles-are = The map file’s vector tiles are not a Protomaps basemap. Choose another in Settings.
map-address-must-begin-with-https = The address must begin with https:// or http:// and a host.
map-pair = { $first } and { $second }
map-address-lacks-parts = The address lacks { $parts }. It needs all of {"{"}z{"}"}, {"{"}x{"}"} and {"{"}y{"}"}.
map-replace-unknown-in-address = Replace { $unknown } in the address with its value.
map-simulated-city = A simulated city. Choose a map in Settings.

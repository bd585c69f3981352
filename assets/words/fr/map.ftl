### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

map-positions-arrow-keys-move-map = Positions. Les flèches déplacent la carte ; plus et moins zooment.
map-count-alerts-out-of-sight =
    { $count ->
        [one] { $count } alerte hors champ
       *[other] { $count } alertes hors champ
    }
map-this-alert-gave-no-position = Cette alerte n’a pas donné de position.
map-last-one-known-is-ringed = La dernière connue est cerclée.
map-nobody-has-reported-position-yet = Aucune position reçue pour l’instant.
map-zoom-in = Zoom avant
map-zoom-out = Zoom arrière
map-show-everyone = Voir tout le monde
map-positions-may-be-old = Les positions datent peut-être. { $problem }
map-grid-only = Grille seule. Choisissez une carte dans les Réglages.
map-copy-coordinates = Copier les coordonnées
map-latitude-and-longitude-grid = Grille des latitudes et longitudes
map-tile-server = Serveur de tuiles
map-that-server-learns-which-places = Ce serveur apprend quels lieux vous regardez. Sans serveur ni fichier, les positions s’affichent sur une simple grille, ou sur la ville simulée d’un labo.
map-not-saved = Non enregistré. { $mistake }
map-map-file = Fichier de carte
map-full-path-of-pmtiles-file = Chemin complet d’un fichier .pmtiles
map-pmtiles-file-of-images = Un fichier PMTiles d’images ou de fond Protomaps. Il fonctionne sans réseau et prime sur le serveur de tuiles.
map-map-file-could-not-be-drawn = Impossible d’afficher le fichier de carte. Relancez la console.
map-tile-server-cannot-be-used = Serveur de tuiles inutilisable. { $mistake } Corrigez-le dans les Réglages.
map-tiles-from-host-did-not-load = Les tuiles de { $host } n’ont pas été chargées. Vérifiez le réseau, et l’adresse dans les Réglages.
map-tiles-from-host = Tuiles de { $host }
map-north = N
map-south = S
map-east = E
map-west = O
map-map-file-is-damaged-or-incomplete = Le fichier de carte est abîmé ou incomplet. Choisissez-en un autre dans les Réglages.
map-map-file-holds-kind = Le fichier de carte contient des tuiles non prises en charge. Choisissez-en un autre dans les Réglages.
map-map-file-vector-tiles-are = Les tuiles vectorielles du fichier ne sont pas un fond Protomaps. Choisissez-en un autre dans les Réglages.
map-address-must-begin-with-https = L’adresse doit commencer par https:// ou http:// et un hôte.
map-pair = { $first } et { $second }
map-address-lacks-parts = Il manque { $parts } dans l’adresse. Il faut {"{"}z{"}"}, {"{"}x{"}"} et {"{"}y{"}"}.
map-replace-unknown-in-address = Remplacez { $unknown } par sa valeur dans l’adresse.
map-simulated-city = Ville simulée. Choisissez une carte dans les Réglages.

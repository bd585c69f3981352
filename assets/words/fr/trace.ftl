### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

trace-case-of-suite = Cas de la suite
trace-not-this-desk-trace = Ce n’est pas la trace de ce poste, mais celle du cas { $title }
trace-back-to-suite = Retour à la suite
trace-show-live-trace = Voir la trace en direct
trace-decoder = Décodeur
trace-hex-base64-or-sip-message = Hexadécimal, base64 ou message SIP
trace-paste-hex-in-any-form = Collez de l’hexadécimal, du base64 ou un message SIP
trace-decode = Décoder
trace-decoding = Décodage…
trace-decode-message-or-capture = Décoder un message ou une capture
trace-paste-mcdata-message-or-whole-sip = Collez un message MCData ou un message SIP entier, ou choisissez un fichier pcap, pcapng ou autre de 5 Mo au plus. Rien n’est envoyé au réseau.
trace-findings = Constats
trace-cut-off = Tronqué
trace-capture-with-count-messages =
    { $count ->
        [one] Une capture de { $count } message.
       *[other] Une capture de { $count } messages.
    }
trace-no-messages-in-it = Aucun message dedans
trace-capture-holds-no-sip = La capture ne contient ni SIP, ni MSRP, ni HTTP en clair.
trace-no = Nº
trace-protocol = Protocole
trace-lifelines = Lignes de vie
trace-carries = Contenu
trace-ladder = Diagramme
trace-from-to = De { $from } à { $to } :
trace-trouble = Anomalie
trace-height-of-ladder = Hauteur du diagramme
trace-views-of-trace = Vues de la trace
trace-state-of-trace = État de la trace
trace-not-updating = Plus à jour
trace-paused-still-recording = En pause, enregistre toujours
trace-count-messages =
    { $count ->
        [one] { $count } message
       *[other] { $count } messages
    }
trace-shown-of-count-messages =
    { $count ->
        [one] { $shown } sur { $count } message
       *[other] { $shown } sur { $count } messages
    }
trace-count-dropped =
    { $count ->
        [one] { $count } écarté
       *[other] { $count } écartés
    }
trace-keeps-latest-count-messages = Garde les { $count } derniers messages ou 16 Mio
trace-tokens-and-passwords-are-masked = Jetons et mots de passe masqués
trace-for-wireshark-pcapng = Pour Wireshark (pcapng)
trace-search-trace = Chercher dans la trace
trace-search-or-exclude-options = Chercher, ou exclure : -OPTIONS
trace-every-word-must-be-in-message = Chaque mot doit figurer dans le message. Précédé d’un tiret, il doit en être absent.
trace-resume = Reprendre
trace-pause = Pause
trace-clear = Effacer
trace-all-that-filters-let-through = Tout ce que les filtres retiennent. Ce qui est passé par TLS est en clair.
trace-no-message-matches = Aucun message ne correspond
trace-every-word-must-be-in-message-and = Chaque mot doit figurer dans le message ; précédé d’un tiret, il doit en être absent.
trace-clear-filters = Effacer les filtres
trace-that-is-not-in-trace = Absent de la trace
trace-it-is-older-than-oldest = Antérieur au plus ancien message gardé, au dernier démarrage ou effacement, ou pas encore envoyé.
trace-show-whole-trace = Voir toute la trace
trace-no-messages = Aucun message
trace-this-case-sent-nothing = Ce cas n’a rien envoyé.
trace-nothing-on-wire-yet = Aucun échange pour l’instant
trace-resume-to-see-what-has = Reprenez pour voir les échanges depuis la pause.
trace-sip-msrp-and-http-messages = Les messages SIP, MSRP et HTTP paraissent ici à mesure des échanges.
trace-file-cannot-be-read = le fichier est illisible
trace-that-file-is-over-5-mb = Ce fichier dépasse 5 Mo. « mcdata decode » lit une capture de toute taille.
trace-no-field-could-be-read = Aucun champ lisible.
trace-fields = Champs
trace-parts-of-name = Parties de { $name }
trace-no-message-came = Aucun message reçu
trace-connection-failed = La connexion a échoué.
trace-message-number = Nº { $number }
trace-protocol-over-carrier = { $protocol } sur { $carrier }
trace-count-octets =
    { $count ->
        [one] { $count } octet
       *[other] { $count } octets
    }
trace-copy-as-hex = Copier en hexadécimal
trace-close-message = Fermer le message
trace-remarks = Remarques
trace-broken-at-offset-0x-hex = Erreur à l’offset { $offset } (0x{ $hex }) :
trace-expected-found = attendu { $expected }, trouvé { $found }
trace-message = Un message

### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

lab-congestion-for =
    { $whom ->
        [unit] Congestion pour l’unité
       *[desk] Congestion pour ce poste
    }
lab-how-server-answers-what-it-sends = La réponse du serveur à ses envois.
lab-answer-to =
    { $whom ->
        [unit] Réponse à l’unité
       *[desk] Réponse à ce poste
    }
lab-congested = Saturé
lab-cleared = Rétabli
lab-clear = Rétablir
lab-release-for =
    { $whom ->
        [unit] Arrêt pour l’unité
       *[desk] Arrêt pour ce poste
    }
lab-server-ends-its-running-file-transmissions = Le serveur arrête ses transmissions de fichiers en cours.
lab-warned = Prévenu
lab-warn-first = Prévenir
lab-released = Arrêté
lab-release-now = Arrêter
lab-can-anyone-hear-me = Quelqu’un me reçoit ?
lab-straight-to-those-nearby-monp = Droit aux unités à proximité (MONP).
lab-this-desk-hears-it-only = Ce poste ne l’entend que hors réseau.
lab-sent-text-directly-to-where = Texte envoyé en direct à { $where }
lab-off-network-text = Texte hors réseau
lab-direct-text = Texte direct
lab-sent-photo-directly-to-where = Photo envoyée en direct à { $where }
lab-direct-photo = Photo directe
lab-faults = Pannes
lab-suite = Suite
lab-views-of-lab = Vues du labo
lab-media-plane-msrp = Plan média (MSRP)
lab-upload-http = Dépôt (HTTP)
lab-recording = Enregistrement
lab-3-mb = 3 Mo, environ 40 s par MSRP. Sur préavis, elle demande un délai.
lab-path-of-recording = Voie de l’enregistrement
lab-began-recording-to-where = Enregistrement lancé vers { $where }
lab-send-recording = Envoyer
lab-sds-session-on-media-plane = Une session SDS sur le plan média.
lab-opened-session-with-where = Session ouverte avec { $where }
lab-start-session = Ouvrir une session
lab-asking-lab = Demande au labo…
lab-done-at-time = { $done } à { $time }
lab-simulated-units = Unités simulées
lab-search-units = Chercher une unité
lab-online = En ligne
lab-offline = Hors ligne
lab-count-alerts =
    { $count ->
        [one] { $count } alerte
       *[other] { $count } alertes
    }
lab-no-simulated-unit-has-that-name = Aucune unité simulée de ce nom.
lab-this-desk-alone = Ce poste seul
lab-need-assistance-here = Demande renfort sur place
lab-this-desk = ce poste
lab-this-unit-is-offline = Cette unité est hors ligne. Mettez-la en ligne pour la faire émettre.
lab-only-text-or-session-can = Seuls un texte ou une session peuvent aller au poste seul.
lab-group-or-this-desk-alone = Un groupe, ou ce poste seul.
lab-this-desk-is-not = Ce poste n’est pas dans ce groupe.
lab-make-it-send = La faire émettre
lab-send-to = Envoyer à
lab-as-if-its-emergency-button = Comme un appui sur son bouton d’urgence.
lab-raised-alert-on-where = Alerte déclenchée sur { $where }
lab-repeat-alert = Répéter l’alerte
lab-raise-alert = Déclencher
lab-cancelled-its-alert-on-where = Alerte annulée sur { $where }
lab-cancel-its-alert = Annuler son alerte
lab-on-no-group-to-dispatchers = Sans groupe. Tous les régulateurs la reçoivent.
lab-what-it-is-about = Objet de l’alerte
lab-tree-on-the-line = Arbre sur la voie
lab-raise-ad-hoc = La déclencher
lab-raised-ad-hoc-alert = Alerte ad hoc déclenchée
lab-cancel-ad-hoc = L’annuler
lab-cancelled-ad-hoc-alert = Alerte ad hoc annulée
lab-short-data-message-sds = Un message court (SDS).
lab-sent-text-to-where = Texte envoyé à { $where }
lab-text-to-send = Texte à envoyer
lab-priority-of-text = Priorité du texte
lab-send-text = Envoyer le texte
lab-reply = Réponse
lab-answers-latest-text = Au dernier texte reçu d’un régulateur.
lab-words-of-reply = Texte de la réponse
lab-copy-all-out = Reçu, tous sortis
lab-send-reply = Envoyer la réponse
lab-replied = A répondu
lab-whole-incident = Une intervention entière
lab-alert-plan-and-order = Une alerte, un plan remplacé et un ordre qui attend des réponses. Cela dure moins d’une minute.
lab-photo = Photo
lab-made-up-picture = Une image fictive, par distribution de fichier (FD).
lab-priority-of-photo = Priorité de la photo
lab-sent-photo-to-where = Photo envoyée à { $where }
lab-send-photo = Envoyer une photo
lab-status-and-position = Statut et position
lab-shown-in-lists-and-on-map = Affichés dans les listes et sur la carte.
lab-sent-its-status-to-where = Statut envoyé à { $where }
lab-send-status = Envoyer le statut
lab-sent-its-position-to-where = Position envoyée à { $where }
lab-send-its-position = Envoyer sa position
lab-run-short-of-capacity = Saturer le réseau
lab-cut-it-off = La couper
lab-unit-link = Liaison de l’unité
lab-offline-it-stays-signed-out = Hors ligne, elle reste déconnectée. Une liaison perdue revient seule.
lab-went-offline = Passée hors ligne
lab-came-online = Revenue en ligne
lab-go-offline = Mettre hors ligne
lab-come-online = Mettre en ligne
lab-lost-its-link = Liaison perdue
lab-lose-its-link = Couper sa liaison
lab-it-can-be-reached-off = Joignable aussi hors réseau
lab-simulated-unit = Unité simulée
lab-no-simulated-units = Aucune unité simulée
lab-every-user-of-this-lab = Tous les utilisateurs de ce labo sont réels. Ajoutez une ligne « simulate » à certains dans son fichier réseau.
lab-these-units-are-simulated = Ces unités sont simulées : personne n’est en danger. Leurs envois arrivent à tous les postes du labo comme en réel, alarmes sonores comprises.
lab-this-desk-link = Liaison de ce poste
lab-lab-cuts-it-once = Le labo la coupe une fois, et le poste se reconnecte.
lab-dropped = Coupée
lab-drop-this-desk-link = Couper la liaison du poste
lab-this-desk-sign-in = Identification de ce poste
lab-lab-withdraws = Le labo la révoque, et vous devez vous identifier à nouveau.
lab-revoked = Révoquée
lab-revoke-sign-in = Révoquer
lab-outage = Une coupure
lab-until-fault-is-switched-off = La liaison reste coupée tant que la panne est active.
lab-keep-this-desk-out = Isoler ce poste
lab-off-network-alert = Alerte hors réseau
lab-to-group-members-nearby = Directement aux membres du groupe à proximité.
lab-raise-directly = Déclencher en direct
lab-cancel-directly = Annuler en direct
lab-network-makes-group = Le réseau crée un groupe pour ce texte.
lab-words-for-ad-hoc-group = Texte pour le groupe ad hoc
lab-who-can-bring-pump = Qui peut apporter une pompe ?
lab-send-ad-hoc = Envoyer ad hoc
lab-wrote-in-ad-hoc-group = Texte envoyé dans un groupe ad hoc
lab-place = Lieu
lab-latitude-and-longitude = Latitude et longitude, en degrés. Elle les donne à la prochaine demande.
lab-where-it-goes = Où elle va
lab-move-there = S’y rendre
lab-moved = Déplacée

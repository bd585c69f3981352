### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

dispatch-files-you-can-still-fetch = Fichiers encore disponibles
dispatch-what-network-still-holds-for-you = Ce que le réseau garde pour vous : fichiers manqués ou remis à plus tard.
dispatch-from-sender-in-group = De { $sender } dans { $group }
dispatch-until-time = Jusqu’à { $time }
dispatch-nothing-to-fetch = Rien à récupérer
dispatch-network-holds-no-file = Le réseau ne garde aucun fichier en attente de réponse ou de téléchargement.
dispatch-conversations = Conversations
dispatch-all-conversations = Toutes les conversations
dispatch-new-conversation = Nouvelle conversation
dispatch-one-conversation = Une conversation
dispatch-showing = Affichage :
dispatch-unread-in-other-conversations = à lire dans d’autres conversations
dispatch-start-conversation = Ouvrir une conversation
dispatch-nobody-to-write-yet = Aucun correspondant
dispatch-this-profile-has-no-groups = Ce profil n’a pas de groupe. Ceux qui vous écrivent paraissent à gauche.
dispatch-no-file-can-go-to-name = Aucun fichier ne peut être envoyé à { $name }
dispatch-drop-to-attach-for-name = Déposer pour joindre à { $name }
dispatch-you-will-see-who-gets = Vous verrez les destinataires avant l’envoi.
dispatch-conversation = Conversation
dispatch-these-arrived-with-no-sender = Arrivés sans émetteur : impossible d’y répondre.
dispatch-groups-and-units = Groupes et unités
dispatch-search = Rechercher
dispatch-unread-only = Non lus seulement
dispatch-count-unread =
    { $count ->
        [one] { $count } non lu
       *[other] { $count } non lus
    }
dispatch-no-group-or-unit-here = Aucun groupe ni unité de ce nom ici.
dispatch-all-read = Tout est lu
dispatch-nothing-is-waiting-to-be-read = Rien à lire.
dispatch-live-session-is-open = Une session en direct est ouverte
dispatch-opened-by-actor-at-time = { $emphasis } ouverte par { $actor } à { $time }
dispatch-live-session-ended = Session en direct close
dispatch-by-actor-at-time = { $emphasis } par { $actor } à { $time }.
dispatch-end-session = Clore la session
dispatch-start-live-session = Ouvrir une session en direct
dispatch-start-live-session-with-party = Ouvrir une session en direct avec { $party } ?
dispatch-start-session = Ouvrir la session
dispatch-it-keeps-line-open = Elle garde une ligne ouverte pour un échange rapide de textes avec ceux qui sont joignables. Vos textes y passent jusqu’à sa clôture.
dispatch-new-conversation-with-name = Nouvelle conversation avec { $name }
dispatch-your-first-message-or-file = Votre premier message ou fichier l’ouvre et lui donne son titre.
dispatch-in-reply-to-message = En réponse à un message absent de ce poste
dispatch-in-reply-to = En réponse à
dispatch-status = Statut :
dispatch-count-in-run =
    { $kind ->
        [status] { $count } statuts
        [position] { $count } positions
       *[both] { $count } statuts et positions
    }
dispatch-what-you-receive-appears-here = Ce que vous recevez paraît ici.
dispatch-drop-file-here-to-send = Déposez un fichier ici pour l’envoyer et voir qui l’a.
dispatch-write-below = Écrivez ci-dessous.
dispatch-write-below-or = Écrivez ci-dessous, ou déposez un fichier ici pour l’envoyer et voir qui l’a.
dispatch-no-messages-yet = Aucun message
dispatch-count-unread-above =
    { $count ->
        [one] { $count } non lu plus haut
       *[other] { $count } non lus plus haut
    }
dispatch-count-unread-below =
    { $count ->
        [one] { $count } non lu plus bas
       *[other] { $count } non lus plus bas
    }
dispatch-new = Nouveau
dispatch-reply = Répondre
dispatch-inbox = Réception
dispatch-open-inbox = Ouvrir la boîte de réception
dispatch-draft = Brouillon
dispatch-go-to-conversation = Aller à la conversation
dispatch-nothing-selected = Aucune sélection
dispatch-select-for-details = Choisissez un message ou un fichier pour en voir les détails.

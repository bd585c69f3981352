### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

units-signed-in = Connecté
units-signed-out = Déconnecté
units-unknown = Inconnue
units-signed-out-since =
    { $exact ->
        [yes] Déconnecté depuis { $time }
       *[no] Déconnecté dès { $time } ou avant
    }
units-count-signed-in = { $affiliated } membres connectés sur { $members }.
units-presence-trouble =
    { $trouble ->
        [refused] Le serveur refuse de dire qui est connecté.
        [silent] Le serveur n’a pas répondu qui est connecté.
        [partial] Le serveur n’a dit qu’en partie qui est connecté.
       *[none] On ne sait pas qui est connecté.
    }
units-role = Rôle
units-holders = Tenu par
units-holder-unknown = Titulaire inconnu
units-held-by =
    { $count ->
        [0] Personne ne le tient
       *[other] Tenu par { $names }
    }
units-role-meaning = Ce que vous envoyez ici va à qui tient le rôle à cet instant.
units-role-goes-to =
    { $count ->
        [0] Personne ne tient le rôle { $role } : on ne peut pas lui écrire.
        [one] Le rôle { $role } est tenu par { $names }.
       *[other] Le rôle { $role } est tenu par { $names }. Le réseau n’en choisit qu’un.
    }
units-role-goes-to-unknown = On ne sait pas qui tient le rôle { $role }. Le réseau choisit le destinataire.
units-take-over = Le reprendre
units-ad-hoc-group = Groupe ad hoc
units-ad-hoc-meaning = Le réseau a créé ce groupe, sans en donner les membres. Vous pouvez y écrire tant que le réseau le conserve.
units-nearest-free = Libre au plus près
units-write-to-nearest-free = Écrire à l’unité libre la plus proche
units-write-to-nearest = Écrire à { $name }, libre et proche. { $key } mène à la plus proche.
units-nearest-not-known = Les unités libres les plus proches sont inconnues. { $problem }
units-no-free-unit-has-position = Aucune unité libre n’a de position connue.
units-metres = { $metres } m
units-kilometres = { $kilometres } km
units-ask-for-positions = Demander les positions
units-each-request-uses-battery = À toutes les unités, quel que soit l’écran. Chaque réponse sollicite leur batterie et le réseau.
units-how-often-to-locate = Fréquence des demandes de position
units-no-repeat = Manuel
units-every = Toutes les { $period }
units-free-statuses = Statuts qui signifient libre
units-free-meaning = Une unité sans statut est libre aussi. Aucune ne l’est si elle est déconnectée, en alarme ou nommée dans un incident ouvert.
units-count-units =
    { $count ->
        [one] { $count } unité
       *[other] { $count } unités
    }
units-count-of-all-signed-in =
    { $unknown ->
        [0] Connectées : { $signedIn } sur { $count }
       *[other] Connectées : { $signedIn } sur { $count }, inconnues : { $unknown }
    }
units-find = Nom, statut, rôle ou groupe
units-sort-by = Trier par
units-reversed = ordre inverse
units-presence = Présence
units-position = Position
units-desk = Poste
units-free = Libre
units-position-fault =
    { $fault ->
        [no-fix] Sans relevé
        [impossible] Impossible
       *[no-answer] Sans réponse
    }
units-position-fault-meaning =
    { $fault ->
        [no-fix] À la dernière demande, elle ne savait pas où elle était.
        [impossible] Son dernier relevé donnait une position impossible, qui est ignorée.
       *[no-answer] Elle n’a pas répondu à la dernière demande.
    }
units-files = Fichiers
units-count-files =
    { $count ->
        [one] { $count } fichier
       *[other] { $count } fichiers
    }
units-lacks-of-sent =
    { $lacks ->
        [0] Aucun ne manque
       *[other] Manque { $lacks } sur { $sent }
    }
units-lacks-not-known = On ne sait pas ce qui manque aux unités. { $problem }
units-no-units = Aucune unité
units-members-are-listed-here = Les membres de vos groupes et vos contacts figurent ici.
units-none-has-those-words = Aucune unité n’a ces mots dans son nom, son statut, son rôle ou ses groupes.
units-none-is-in-area = Aucune unité n’est connue dans cette zone.
units-locate-all = Tout situer
units-locate = Situer
units-write = Écrire
units-area = Zone
units-draw-area = Tracer une zone
units-drag-over-map = Tracez sur la carte, ou
units-take-all-in-sight = Prendre toute la vue
units-count-in-area =
    { $count ->
        [one] { $count } unité dans la zone,
       *[other] { $count } unités dans la zone,
    }
units-by-last-known-position = à la dernière position connue
units-too-many-to-write = mais un message va à { $most } au plus
units-write-to-them = Leur écrire
units-clear-area = Effacer la zone
units-draft-in-the-way = Un autre brouillon est en cours, pour d’autres destinataires. Envoyez-le ou effacez-le, puis écrivez à nouveau à la zone.
units-group-not-joined =
    { $known ->
        [yes] { $name } (non affiliée)
       *[no] { $name } (inconnu)
    }
units-move-button = Déplacer…
units-move-name = Déplacer { $name }
units-move = Déplacer
units-ask = Demander
units-into-or-out-of =
    { $wanted ->
        [yes] Dans { $group }
       *[no] Hors de { $group }
    }
units-only-ask = Seulement demander, et laisser l’équipe décider
units-asked =
    { $wanted ->
        [yes] Vous lui avez demandé de rejoindre { $group }.
       *[no] Vous lui avez demandé de quitter { $group }.
    }
units-move-meaning =
    { $wanted ->
        [yes] Une fois dans le groupe, elle en reçoit les messages et les alertes.
       *[no] Une fois hors du groupe, elle n’en reçoit plus ni messages ni alertes.
    }
units-lacks = Manque
units-nearest-free-to-last-known = Libre au plus près de la dernière position de { $user }

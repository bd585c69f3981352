### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

off-network-sent-means-only = « Envoyé » signifie seulement parti de ce poste. Les accusés ne sont pas authentifiés.
off-network-sender-is-not-authenticated = Émetteur non authentifié : n’importe qui à proximité a pu prendre ce nom.
off-network-this-file-travels-off-network = Ce fichier circule hors réseau. Passez d’abord hors réseau.
off-network-this-file-travels-on-network = Ce fichier circule sur le réseau. Revenez d’abord sur le réseau.
off-network-texts-and-files-go-straight = Textes, fichiers et alertes vont directement à ceux qui sont à proximité, sans serveur.
off-network-go-back-on-network = Revenir sur le réseau
off-network-how-many-nearby =
    { $count ->
        [0] Personne à proximité
       *[other] { $count } à proximité
    }
off-network-nobody-is-heard-yet = Personne à portée
off-network-unit-appears-here-once = Une unité paraît ici dès qu’elle est aussi hors réseau, sur le même réseau local.
off-network-each-id-is-only-claim = Les ID ne sont pas vérifiés. Choisissez-en un pour lui écrire.
off-network-nearby-users = Utilisateurs à proximité
off-network-nearby-heard-off-network = À proximité : entendu hors réseau
off-network-off-network = Hors réseau.
off-network-you-are-in-emergency = Vous êtes en urgence. Hors réseau, vos envois partent en priorité normale.
off-network-go-off-network-question = Passer hors réseau ?
off-network-go-off-network = Passer hors réseau
off-network-desk-leaves-server-until-you = Le poste quitte le serveur jusqu’à votre retour. Textes, fichiers et alertes n’atteignent que ceux qui sont à proximité.
off-network-anyone-nearby-can-use-any-name = { $emphasis } n’importe qui à proximité peut prendre n’importe quel nom.
off-network-count-items-in-outbox-will =
    { $count ->
        [one] { $count } élément de la file d’envoi sera retenu, et envoyé seulement sur votre ordre.
       *[other] { $count } éléments de la file d’envoi seront retenus, et envoyés seulement sur votre ordre.
    }
off-network-nearby-at-address = À proximité, à { $address }
off-network-not-heard-nearby = Hors de portée
off-network-members-nearby =
    { $count ->
        [one] { $nearby } sur { $count } membre à proximité
       *[other] { $nearby } sur { $count } membres à proximité
    }
off-network-not-in-your-profile-claims = Absent de votre profil. Dit être « { $name } »
off-network-not-in-your-profile = Absent de votre profil
off-network-not-authenticated = Non authentifié
off-network-only-nearby-alerts = Seules les alertes proches arrivent. Émetteurs non authentifiés.
off-network-only-nearby-alerts-and = Les alertes du réseau n’arrivent pas, et les émetteurs ne sont pas authentifiés :
off-network-those-nearby-told-of-alert = Les membres de { $name } à proximité sont avertis que vous avez besoin d’aide, jusqu’à ce que vous annuliez. Personne ne l’est sur le réseau : utilisez aussi la radio.
off-network-those-nearby-are-told = Ceux qui sont à proximité sont avertis que vous n’avez plus besoin d’aide.
off-network-only-those-nearby-are-told = Seuls ceux qui sont à proximité sont avertis. Sur le réseau, l’alerte reste active jusqu’à ce que vous y reveniez pour l’annuler.
off-network-not-heard = Pas encore reçue
off-network-nobody-has-answered = Aucune réponse à proximité
off-network-contact-lost-since = Contact perdu depuis { $time }

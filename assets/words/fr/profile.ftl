### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

profile-group-number = Groupe { $number }
profile-group-id = ID du groupe
profile-group-name = Nom du groupe
profile-north = Nord
profile-remove-group-number = Retirer le groupe { $number }
profile-members-one-id-to-line = Membres, un ID par ligne
profile-were-you-given-profile-file = Vous avez reçu un fichier de profil ? Il contient tout ce qui suit.
profile-your-mcdata-id = Votre ID MCData
profile-display-name-optional = Nom affiché (facultatif)
profile-duty-officer = Chef de salle
profile-mcdata-server = Serveur MCData
profile-begins-with-tls = Commence par tls://, ou sans chiffrement par tcp:// ou udp://.
profile-file-server-optional = Serveur de fichiers (facultatif)
profile-left-empty = Si vide, il est demandé au réseau.
profile-access-token = Jeton d’accès
profile-leave-empty-to-keep-saved-one = Laissez vide pour garder le jeton enregistré.
profile-add-group = Ajouter un groupe
profile-that-file-is-too-large = Fichier trop gros pour un profil. Choisissez le fichier .toml qui vous a été remis.
profile-import-profile = Importer un profil
profile-nobody-has-signed-in-yet = Personne ne s’est encore identifié
profile-profile-title = Profil { $title }
profile-unreadable = Profil illisible

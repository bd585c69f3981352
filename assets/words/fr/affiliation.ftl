### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

affiliation-membership = Affiliation
affiliation-join = Rejoindre
affiliation-leave = Quitter…
affiliation-leave-name = Quitter { $name } ?
affiliation-leave-group = Quitter le groupe
affiliation-emergency-alerts = alertes d’urgence
affiliation-its-messages = Ses messages, fichiers et { $emphasis } n’arriveront plus à ce poste tant que vous ne l’aurez pas rejoint.
affiliation-not-in-this-group = Hors de ce groupe
affiliation-this-group-messages-and-alerts = Les messages et alertes de ce groupe ne vous parviennent pas.
affiliation-not-confirmed = Non confirmé
affiliation-joining = Affiliation…
affiliation-joined = Affilié
affiliation-leaving = Retrait…
affiliation-join-refused = Affiliation refusée
affiliation-not-joined = Non affilié
affiliation-server-refused = Le serveur a refusé. Voyez l’administrateur du réseau.
affiliation-network-may-limit-how-many = Le réseau limite peut-être le nombre de groupes : quittez-en un d’abord.

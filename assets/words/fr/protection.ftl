### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

## Items

protection-encryption = Chiffrement
protection-end-to-end = Chiffré de bout en bout
protection-exposed = Aurait dû être chiffré
protection-exposed-meaning = Arrivé en clair. Des tiers ont pu le lire ou le modifier en chemin.
protection-locked-meaning = Chiffré avec une clé que ce poste n’a pas encore.
protection-unreadable-meaning = Chiffré, mais endommagé ou falsifié, ou sa clé est révoquée.
protection-unknown-meaning = Inconnu tant que le fichier n’est pas téléchargé.
protection-waiting-for-key = En attente de sa clé
protection-cannot-be-read = Illisible
protection-encrypted-message = Message chiffré
protection-may-be-alert = Message chiffré, qui peut être une alerte. Renseignez-vous par radio.
protection-this-came-in-clear = Ceci l’accompagnait, en clair :

## Sending

protection-sent-here = Ce que vous envoyez ici est chiffré de bout en bout
protection-no-usable-key =
    { $kind ->
        [group] La clé de ce groupe
       *[identity] Votre clé d’identité
    } { $state ->
        [pending] n’est pas encore active
        [expired] a expiré
        [revoked] a été révoquée
       *[missing] n’est pas arrivée
    }. Sans elle, aucun message ni fichier ne peut partir ici.

## Alarms

protection-unverified = Non vérifiée
protection-unverified-meaning = Elle n’a pu être ouverte ou vérifiée : tout peut y être faux. Vérifiez par radio.

## The desk’s keys

protection-keys = Clés
protection-fetch-your-keys = Récupérer les clés qui chiffrent vos messages
protection-identity-key = Clé d’identité
protection-signalling-key = Clé de signalisation
protection-key-of-group = Clé du groupe { $group }
protection-usable = Utilisable
protection-missing = Manquante
protection-pending = Pas encore active
protection-expired = Expirée
protection-revoked = Révoquée
protection-running-out = Expire bientôt
protection-until-time = Jusqu’au { $time }
protection-no-later-key = Aucune clé ne lui succède. Prévenez votre administrateur avant qu’elle n’expire.
protection-gateway-has-it = Une passerelle de sécurité détient aussi cette clé et peut lire les envois.
protection-key-fault = La dernière clé n’est pas détenue : { $fault }
protection-after-restart = Après un redémarrage
protection-keys-stored = Les clés sont conservées, sous un secret du trousseau de cet ordinateur.
protection-keys-in-memory = Les clés doivent être redemandées au réseau. Faute de trousseau, elles ne sont qu’en mémoire.

## The lab

protection-encrypt-simulation = Avec chiffrement de bout en bout
protection-lab-is-not-protected = Ce labo n’est pas protégé
protection-start-it-again = Quittez la simulation dans les Réglages, puis relancez-la en cochant « Avec chiffrement de bout en bout ».
protection-start-it-with-flag = Pour qu’il fournisse des clés, lancez-le avec « mcdata lab --protected ».
protection-lab-plays-key-servers = Le labo tient le rôle des deux serveurs de clés, le KMS et le GMS
protection-deliver = Remettre les clés retenues
protection-keys-of-group = Clés de { $group }
protection-group-key = Clé (GMK)
protection-state = État
protection-active-from = Active à partir de
protection-runs-out = Expire
protection-withheld-from = Non remise à
protection-in-use = En service
protection-replaced = Remplacée
protection-becomes-active = Une nouvelle clé s’active
protection-at-once = Aussitôt
protection-never = Jamais
protection-after-delay = Après { $delay }
protection-withhold-from = Ne pas la remettre à
protection-change-key = Changer la clé
protection-revoke-ask = Révoquer…
protection-revoke = Révoquer les clés
protection-revoke-question = Révoquer toutes les clés de { $group } ?
protection-revoke-effect = Aucun message ni fichier ne pourra être envoyé au groupe avant qu’il ait une nouvelle clé. Ce qui a été envoyé sous ces clés sans être encore ouvert restera illisible.
protection-csk = Clé de signalisation (CSK)
protection-csk-purpose = Elle protège le XML entre les clients d’un utilisateur et le serveur.
protection-whose-key = Clé de qui
protection-give-new-key = Donner une nouvelle clé
protection-csk-sent = Une nouvelle clé pour { $user } a été envoyée à { $time }.

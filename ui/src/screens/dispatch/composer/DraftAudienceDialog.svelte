<!-- @component Chooses who else gets the open draft. -->
<script lang="ts">
  import FormDialog from '../../../controls/FormDialog.svelte';
  import AudiencePicker from '../../../features/audiences/AudiencePicker.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { conversationOf } from '../../../state/navigation.svelte';
  import { sameParty, SEVERAL } from '../../../state/party';
  import { t } from '../../../words/catalogue.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const desk = getDesk();
  const { navigation } = desk;

  const draft = desk.drafts.of(navigation.place ?? SEVERAL, conversationOf(navigation.scope));
  const { also } = draft.choices;
  const fixed = desk.audienceOf(draft).filter((it) => !also.some((other) => sameParty(it, other)));
  let chosen = $state.raw(also);

  async function keep() {
    draft.choices.also = chosen;
    if (chosen.length > 0) draft.choices.only = null;
    draft.sending.problem = null;
  }
</script>

<FormDialog
  title={t('audiences-who-gets-it')}
  verb={t('common-done')}
  onsubmit={keep}
  onclose={() => {
    onclose();
    navigation.composerWanted = true;
  }}
>
  <AudiencePicker bind:chosen {fixed} finishesOn="audience" />
  {#snippet aside()}<span class="caption">{t('audiences-enter-adds')}</span>{/snippet}
</FormDialog>

<!-- @component Makes a nearby unit send with no server. -->
<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import Siren from '@lucide/svelte/icons/siren';
  import type { Action, GroupId } from '../../bridge/protocol';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import OrderButton from './OrderButton.svelte';
  import OrderForm from './OrderForm.svelte';
  import Steering from './Steering.svelte';

  interface Props {
    /** Null for this desk alone. */
    group: GroupId | null;
    /** The destination, by name. */
    where: string;
    carryOut: (order: Action) => Promise<void>;
  }

  let { group, where, carryOut }: Props = $props();
  const desk = getDesk();
  let text = $state(t('lab-can-anyone-hear-me'));
</script>

<Steering
  name={t('common-off-network')}
  text={desk.offNetwork ? t('lab-straight-to-those-nearby-monp') : t('lab-this-desk-hears-it-only')}
  {carryOut}
>
  <OrderForm label={t('lab-off-network-text')} bind:value={text} --field-width="11rem">
    <OrderButton
      type="submit"
      icon={SendHorizontal}
      order={text.trim() ? { action: 'send-direct', group, text } : null}
      done={t('lab-sent-text-directly-to-where', { where })}
    >
      {t('lab-direct-text')}
    </OrderButton>
  </OrderForm>
  <OrderButton
    icon={Camera}
    order={{ action: 'send-direct', group, text: null }}
    done={t('lab-sent-photo-directly-to-where', { where })}
  >
    {t('lab-direct-photo')}
  </OrderButton>
</Steering>
<Steering name={t('lab-off-network-alert')} text={t('lab-to-group-members-nearby')} {carryOut}>
  <OrderButton
    icon={Siren}
    order={group ? { action: 'raise-direct-alert', group } : null}
    done={t('lab-raised-alert-on-where', { where })}
  >
    {t('lab-raise-directly')}
  </OrderButton>
  <OrderButton
    order={group ? { action: 'cancel-direct-alert', group } : null}
    done={t('lab-cancelled-its-alert-on-where', { where })}
  >
    {t('lab-cancel-directly')}
  </OrderButton>
</Steering>

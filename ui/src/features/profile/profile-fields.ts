import type { ProfileForm } from '../../bridge/protocol';

/** A group as it is typed: its members are one text, an ID to a line. */
export interface GroupFields {
  id: string;
  name: string;
  members: string;
}

export interface ProfileFields extends Omit<ProfileForm, 'groups'> {
  groups: GroupFields[];
}

const BLANK: ProfileForm = {
  user: '',
  name: '',
  server: '',
  proxy: '',
  content_url: '',
  token: '',
  groups: [],
};

export function toFields(saved: ProfileForm | null): ProfileFields {
  const { groups, ...rest } = saved ?? BLANK;
  return {
    ...rest,
    groups: groups.map((group) => ({ ...group, members: group.members.join('\n') })),
  };
}

export function toForm(fields: ProfileFields): ProfileForm {
  return {
    user: fields.user.trim(),
    name: fields.name.trim(),
    server: fields.server.trim(),
    proxy: fields.proxy.trim(),
    content_url: fields.content_url.trim(),
    token: fields.token.trim(),
    groups: fields.groups.map(({ id, name, members }) => ({
      id: id.trim(),
      name: name.trim(),
      members: members.split(/[\s,]+/).filter(Boolean),
    })),
  };
}

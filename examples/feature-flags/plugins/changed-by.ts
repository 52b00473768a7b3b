import type { Plugin } from 'kindsmith';

/** Notes on each object of this API who last wrote it. A controller's write to `status` does not count. */
export const changedBy: Plugin = {
  name: 'changed-by',
  admission: {
    mutate({ resource, subresource, object, user }) {
      if (resource.group !== 'flags.example.com' || subresource || !object) return;
      object.metadata.annotations = {
        ...object.metadata.annotations,
        'flags.example.com/changed-by': user.name,
      };
    },
  },
};

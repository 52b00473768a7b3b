import { defineConfig, type Plugin } from 'kindsmith';
import { StatusError } from 'kindsmith/hooks';

const librarian: Plugin = {
  name: 'librarian',
  admission: {
    mutate({ resource, object, operation }) {
      if (resource.plural === 'books' && operation === 'CREATE' && object) object.metadata.labels = { stamped: 'yes' };
    },
    validate({ name }) {
      if (name === 'banned') throw new StatusError('Forbidden', 'not in this library');
    },
  },
};

export default defineConfig({ options: { requestTimeout: '90s' }, plugins: [librarian] });

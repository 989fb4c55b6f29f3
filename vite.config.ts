import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/web',
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    rolldownOptions: {
      // Lets the index of doorward/client be imported without drawing in every document it exports.
      treeshake: { moduleSideEffects: [{ test: /src[\\/]client[\\/]/, sideEffects: false }] },
    },
  },
});

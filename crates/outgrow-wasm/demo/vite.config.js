import { fileURLToPath } from "node:url";

const source = (name) => fileURLToPath(new URL(`../js/${name}.js`, import.meta.url));

export default {
  base: "./",
  resolve: { alias: { "outgrow/maplibre": source("maplibre") } },
  worker: { format: "es" },
  build: { chunkSizeWarningLimit: 1500 },
};

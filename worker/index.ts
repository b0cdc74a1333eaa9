export { app as default } from "./api/app.ts";
export { Directory } from "./directory/directory.ts";
export { Location } from "./location/location.ts";

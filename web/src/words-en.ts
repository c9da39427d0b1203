export const en = {
  page: {
    title: "Land finder",
    otherLanguage: "Français",
    views: "Views",
    find: "Find",
    list: "List",
    box: "Land description, coordinates or map link",
    example: "NE-16-23-17-W4",
    whereAmI: "Where am I?",
    directions: "Directions",
    copy: "Copy",
    share: "Share",
    map: "Map. Arrow keys move it, plus and minus zoom it, and Enter describes its middle.",
    streets: "Street map (online)",
    zoomIn: "Zoom in",
    zoomOut: "Zoom out",
    cells: "Pasted cells, or one place on each line",
    cellsExample: "NE-16-23-17-W4\n04-16-023-17W4",
    convert: "Convert",
    chooseFile: "Choose a file",
    sheet: "Sheet",
    way: "Read from",
    meridian: "Meridian, for rows with none",
    saveCsv: "Save CSV",
    saveKml: "Save KML",
    outlines: "Outlines in the KML, not points",
    rows: "Rows",
    more: "Show more rows",
    reload: "Reload",
    retry: "Try again",
    limits: "Not a legal survey, and not for dispatching emergency help.",
    about: "About this page",
    aboutUse:
      "It converts Dominion Land Survey descriptions in Western Canada on your own device. " +
      "To keep it for places with no signal, choose Install or Add to Home Screen in your browser's menu, " +
      "and open it once from there.",
    aboutPrivacy:
      "What you type, your position and your lists stay on the device. The street map asks OpenStreetMap for " +
      "the area in view, and Directions hands the position to your map app.",
    aboutAccuracy:
      "95% of true positions lie within the stated accuracy. Lakes, reserves, parks and river lots are " +
      "gridded over. Directions lead to the position shown, which may be far from a road or a gate.",
    licences: "Licences",
  },
  downloading: (done: string, total: string) => `Downloading, once: ${done} of ${total} MB`,
  starting: "Starting…",
  waiting: "Getting ready. The answer will appear here.",
  offlineReady: "Ready to work with no signal.",
  offlineLacking: "This browser did not keep the page, so it will need a signal next time.",
  updated: "A new version is ready.",
  startFailed: "The page could not start. Its first visit needs a connection, and a recent browser.",
  fault: (cause: string) => `Something went wrong: ${cause}`,
  hint: "Type a place, or tap the map. For example:",
  statuses: {
    empty: "Nothing to read",
    ambiguous: "Ambiguous",
    incomplete: "Incomplete",
    invalid: "Cannot be placed",
    not_dls: "Not a land description",
    outside: "Outside the survey",
  } as Record<string, string>,
  provinces: { AB: "Alberta", SK: "Saskatchewan", MB: "Manitoba", BC: "British Columbia" } as Record<
    string,
    string
  >,
  whichOne: "Do you mean:",
  theoretical: "theoretical",
  check: (flag: string) => `Check this: ${flag}.`,
  roles: { centre: "Centre", site: "Position", point: "Position" },
  quarter: "Quarter",
  nts: "NTS unit",
  area: "Area",
  acres: (acres: string, hectares: string) => `${acres} acres (${hectares} ha)`,
  accuracy: "Accuracy",
  within: (distance: string) => `within ${distance}`,
  gps: "GPS error",
  junction: "Nearest junction",
  locating: "Waiting for your position…",
  reaches: (distance: string, names: string) =>
    `With a GPS error of ${distance}, you could be in another parcel: ${names}.`,
  otherQuarter: (names: string) => `The quarter may then be ${names}.`,
  reachesFar: (distance: string) =>
    `The GPS may be off by ${distance}, which is too rough to name a parcel. Try again under open sky, ` +
    "with precise location on.",
  gpsDenied:
    "The page may not use your position. Allow location for it in your browser's settings, or tap the map.",
  gpsFailed: "Your position could not be found. Try again under open sky, or tap the map.",
  gpsInsecure: "This browser gives your position only to a page whose address starts with https.",
  copied: "Copied.",
  linkCopied: "The link is copied.",
  copyByHand: "Copy this:",
  streetsFailed: "The street map needs a signal. The grid does not.",
  limit: (rows: string, megabytes: string) => `CSV, xlsx or ods, up to ${rows} rows and ${megabytes} MB.`,
  tooLarge: (megabytes: string) =>
    `The list is over the limit of ${megabytes} MB. Split it, or use the dls-gis command or QGIS.`,
  stops: (rows: string) => ({
    tooMany: `The list is over the limit of ${rows} rows. Split it, or use the dls-gis command or QGIS.`,
    several: "The list gives its places in more than one way. Choose one under Read from.",
    noPlaces: "No descriptions or coordinates were found. If a column has them, choose it under Read from.",
    noZone: "Eastings and northings need their UTM zone. Add a column named Zone.",
  }),
  listEmpty: "Paste some cells, or choose a file.",
  converting: "Converting…",
  tally: (total: string, failed: string, flagged: string, ok: string) =>
    `Rows:\xa0${total}. Failed:\xa0${failed}. To check:\xa0${flagged}. Good:\xa0${ok}.`,
  row: (number: number) => `Row ${number}`,
  automatic: "Automatic",
  saved: (name: string) => `Saved as ${name}.`,
  fileStem: "places",
};

export type Words = typeof en;

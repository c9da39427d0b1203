<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="fr" sourcelanguage="en">
 <context>
  <name>dominion_land_survey</name>
  <message>
   <source>1 parcel</source>
   <translation>1 parcelle</translation>
  </message>
  <message>
   <source>1908 theory</source>
   <translation>Théorie de 1908</translation>
  </message>
  <message>
   <source>1908 theory: hundreds of metres from the parcels</source>
   <translation>Théorie de 1908 : à des centaines de mètres des parcelles</translation>
  </message>
  <message>
   <source>A calibrated model, from a file</source>
   <translation>Un modèle étalonné, tiré d'un fichier</translation>
  </message>
  <message>
   <source>A link to a web map</source>
   <translation>Un lien vers une carte en ligne</translation>
  </message>
  <message>
   <source>A place on rural roads</source>
   <translation>Un lieu sur des chemins ruraux</translation>
  </message>
  <message>
   <source>A quarter, a half or a legal subdivision (LSD) of the section</source>
   <translation>Un quart, une moitié ou une subdivision légale (LSD) de la section</translation>
  </message>
  <message>
   <source>A river, parish or settlement lot</source>
   <translation>Un lot riverain, de paroisse ou d'établissement</translation>
  </message>
  <message>
   <source>A row for each parcel of a description</source>
   <translation>Une ligne par parcelle d'une description</translation>
  </message>
  <message>
   <source>A rural address</source>
   <translation>Une adresse rurale</translation>
  </message>
  <message>
   <source>A {suffix} file cannot hold {system}. Use EPSG:4326, or write a GeoPackage (.gpkg)</source>
   <translation>Un fichier {suffix} ne peut pas contenir {system}. Utilisez EPSG:4326, ou écrivez un GeoPackage (.gpkg)</translation>
  </message>
  <message>
   <source>Accuracy</source>
   <translation>Exactitude</translation>
  </message>
  <message>
   <source>Acres</source>
   <translation>Acres</translation>
  </message>
  <message>
   <source>Add the Grid as Layers</source>
   <translation>Ajouter le quadrillage en couches</translation>
  </message>
  <message>
   <source>Add the layers to the project</source>
   <translation>Ajouter les couches au projet</translation>
  </message>
  <message>
   <source>Add to layer</source>
   <translation>Ajouter à la couche</translation>
  </message>
  <message>
   <source>Added to {layer}</source>
   <translation>Ajoutée à {layer}</translation>
  </message>
  <message>
   <source>All files</source>
   <translation>Tous les fichiers</translation>
  </message>
  <message>
   <source>Also NTS units, roads, addresses and lots</source>
   <translation>Aussi les unités du SNRC, les chemins, les adresses et les lots</translation>
  </message>
  <message>
   <source>Ambiguous</source>
   <translation>Ambigu</translation>
  </message>
  <message>
   <source>Area</source>
   <translation>Superficie</translation>
  </message>
  <message>
   <source>Area in hectares</source>
   <translation>Superficie en hectares</translation>
  </message>
  <message>
   <source>Area: {hectares:.4f} ha ({acres:.3f} acres)</source>
   <translation>Superficie : {hectares:.4f} ha ({acres:.3f} acres)</translation>
  </message>
  <message>
   <source>Arguments</source>
   <translation>Arguments</translation>
  </message>
  <message>
   <source>As a well site</source>
   <translation>Site de puits</translation>
  </message>
  <message>
   <source>As the table says, or else NAD83 degrees</source>
   <translation>Ce qu'indique la table, sinon degrés NAD83</translation>
  </message>
  <message>
   <source>As written</source>
   <translation>Texte écrit</translation>
  </message>
  <message>
   <source>Balance by the compass rule</source>
   <translation>Compenser par la règle de Bowditch</translation>
  </message>
  <message>
   <source>Bearings are true, from the meridian through the start unless you give another. The misclosure, precision and area are reported. A figure that does not close gets no polygon.</source>
   <translation>Les directions sont astronomiques, rapportées au méridien du point de départ à moins que vous n'en donniez un autre. L'écart de fermeture, la précision et la superficie sont indiqués. Une figure qui ne ferme pas ne donne aucun polygone.</translation>
  </message>
  <message>
   <source>CRS of the table's coordinates (NAD83 if none)</source>
   <translation>SCR des coordonnées de la table (NAD83 par défaut)</translation>
  </message>
  <message>
   <source>Cancel</source>
   <translation>Annuler</translation>
  </message>
  <message>
   <source>Cancelled. No layer was made.</source>
   <translation>Annulé. Aucune couche n'a été créée.</translation>
  </message>
  <message>
   <source>Cannot be placed</source>
   <translation>Localisation impossible</translation>
  </message>
  <message>
   <source>Cannot open {layer}</source>
   <translation>Impossible d'ouvrir {layer}</translation>
  </message>
  <message>
   <source>Cannot write {file}: {cause}</source>
   <translation>Impossible d'écrire {file} : {cause}</translation>
  </message>
  <message>
   <source>Canonical: NE-16-23-17-W4</source>
   <translation>Normale : NE-16-23-17-W4</translation>
  </message>
  <message>
   <source>Caution</source>
   <translation>Mise en garde</translation>
  </message>
  <message>
   <source>Centre</source>
   <translation>Centre</translation>
  </message>
  <message>
   <source>Chains</source>
   <translation>Chaînes</translation>
  </message>
  <message>
   <source>Change the Layout</source>
   <translation>Modifier la mise en page</translation>
  </message>
  <message>
   <source>Changes the row in the layer. Your spreadsheet is left as it is.</source>
   <translation>Modifie la ligne dans la couche. Votre tableur reste tel quel.</translation>
  </message>
  <message>
   <source>Check Descriptions Against Positions…</source>
   <translation>Comparer les descriptions aux positions…</translation>
  </message>
  <message>
   <source>Check descriptions against positions</source>
   <translation>Comparer les descriptions aux positions</translation>
  </message>
  <message>
   <source>Checked</source>
   <translation>Vérifié</translation>
  </message>
  <message>
   <source>Choose a CSV file or a workbook, drop one here, or paste cells from Excel.</source>
   <translation>Choisissez un fichier CSV ou un classeur, déposez-en un ici, ou collez des cellules d'Excel.</translation>
  </message>
  <message>
   <source>Choose a File…</source>
   <translation>Choisir un fichier…</translation>
  </message>
  <message>
   <source>Choose a file made by Fit the Grid to Survey Data.</source>
   <translation>Choisissez un fichier créé par Ajuster le quadrillage à des données d'arpentage.</translation>
  </message>
  <message>
   <source>Choose a name for the PDF</source>
   <translation>Choisissez un nom pour le PDF</translation>
  </message>
  <message>
   <source>Choose either a layer of survey data or Alberta's file of posts</source>
   <translation>Choisissez soit une couche de données d'arpentage, soit le fichier des bornes de l'Alberta</translation>
  </message>
  <message>
   <source>Choose the area in one way: by meridian, by extent or by layer</source>
   <translation>Choisissez la zone d'une seule façon : par méridien, par étendue ou par couche</translation>
  </message>
  <message>
   <source>Choose the coordinate system (CRS) that the table's coordinates are in</source>
   <translation>Choisissez le système de coordonnées (SCR) des coordonnées de la table</translation>
  </message>
  <message>
   <source>Choose the description field or the fields of its parts, not both</source>
   <translation>Choisissez le champ de la description ou les champs de ses parties, mais pas les deux</translation>
  </message>
  <message>
   <source>Choose the fields of both coordinates, or of neither</source>
   <translation>Choisissez les champs des deux coordonnées, ou aucun</translation>
  </message>
  <message>
   <source>Click a row to go to it, and to mend its text.</source>
   <translation>Cliquez sur une ligne pour y aller et corriger son texte.</translation>
  </message>
  <message>
   <source>Click a value to copy it.</source>
   <translation>Cliquez sur une valeur pour la copier.</translation>
  </message>
  <message>
   <source>Click to copy</source>
   <translation>Cliquez pour copier</translation>
  </message>
  <message>
   <source>Close-up {number} of {count}</source>
   <translation>Détail {number} sur {count}</translation>
  </message>
  <message>
   <source>Colour by</source>
   <translation>Colorer selon</translation>
  </message>
  <message>
   <source>Columns of six miles, counted from the meridian</source>
   <translation>Colonnes de six milles, comptées depuis le méridien</translation>
  </message>
  <message>
   <source>Coordinates</source>
   <translation>Coordonnées</translation>
  </message>
  <message>
   <source>Coordinates are in the layer's CRS, or NAD83 if there is none. Where QGIS lacks Canada's grid, NAD27 is reached by the plugin's own shift. The model is the one in the plugin's settings.</source>
   <translation>Les coordonnées sont dans le SCR de la couche, ou en NAD83 à défaut. Si QGIS n'a pas la grille canadienne, l'extension passe au NAD27 par son propre décalage. Le modèle est celui des paramètres de l'extension.</translation>
  </message>
  <message>
   <source>Coordinates to descriptions</source>
   <translation>Coordonnées vers descriptions</translation>
  </message>
  <message>
   <source>Copied {text}</source>
   <translation>Copié : {text}</translation>
  </message>
  <message>
   <source>Copy Descriptions from the Map</source>
   <translation>Copier des descriptions depuis la carte</translation>
  </message>
  <message>
   <source>Copy Land Description</source>
   <translation>Copier la description foncière</translation>
  </message>
  <message>
   <source>Copy the List</source>
   <translation>Copier la liste</translation>
  </message>
  <message>
   <source>Copy the failures</source>
   <translation>Copier les échecs</translation>
  </message>
  <message>
   <source>Corner field (NE, NW, SE, SW or centre)</source>
   <translation>Champ du coin (NE, NW, SE, SW ou centre)</translation>
  </message>
  <message>
   <source>Courses</source>
   <translation>Courses</translation>
  </message>
  <message>
   <source>Credit for the data</source>
   <translation>Mention de la source des données</translation>
  </message>
  <message>
   <source>Crossed parcels</source>
   <translation>Parcelles traversées</translation>
  </message>
  <message>
   <source>Cuts each line or polygon by the survey, and gives a row for each parcel that it crosses. A line's rows come in order along it (dls_order), with the metres to where it enters (dls_from_m) and its length inside (dls_len_m). A polygon's have hectares (dls_ha). All are true in any CRS.</source>
   <translation>Découpe chaque ligne ou polygone selon l'arpentage, et donne un enregistrement par parcelle traversée. Ceux d'une ligne suivent son parcours (dls_order), avec les mètres jusqu'à son entrée (dls_from_m) et sa longueur à l'intérieur (dls_len_m). Ceux d'un polygone ont des hectares (dls_ha). Ces mesures sont justes dans tout SCR.</translation>
  </message>
  <message>
   <source>Datum</source>
   <translation>Datum</translation>
  </message>
  <message>
   <source>Describe points by</source>
   <translation>Décrire les points par</translation>
  </message>
  <message>
   <source>Described</source>
   <translation>Décrit</translation>
  </message>
  <message>
   <source>Description</source>
   <translation>Description</translation>
  </message>
  <message>
   <source>Description field (found for you if none)</source>
   <translation>Champ de la description (trouvé pour vous s'il est vide)</translation>
  </message>
  <message>
   <source>Descriptions to points or polygons</source>
   <translation>Descriptions vers points ou polygones</translation>
  </message>
  <message>
   <source>Descriptions, one on each line</source>
   <translation>Descriptions, une par ligne</translation>
  </message>
  <message>
   <source>Details of the parcel</source>
   <translation>Détails de la parcelle</translation>
  </message>
  <message>
   <source>Dimensions</source>
   <translation>Dimensions</translation>
  </message>
  <message>
   <source>Dominion Land Survey</source>
   <translation>Dominion Land Survey</translation>
  </message>
  <message>
   <source>Dominion Land Survey Settings</source>
   <translation>Paramètres de Dominion Land Survey</translation>
  </message>
  <message>
   <source>Draw</source>
   <translation>Dessiner</translation>
  </message>
  <message>
   <source>Draw a Parcel from Its Bearings and Distances…</source>
   <translation>Tracer une parcelle d'après ses directions et distances…</translation>
  </message>
  <message>
   <source>Draws a township on a letter page, at an inch to the mile, with its dimensions and road allowances and with your parcel marked. The plan is a PDF or an SVG file, in English.</source>
   <translation>Dessine un canton sur une page de format lettre, à un pouce au mille, avec ses dimensions, ses emprises de chemin et votre parcelle en évidence. Le plan est un fichier PDF ou SVG, en anglais.</translation>
  </message>
  <message>
   <source>East or west</source>
   <translation>Est ou ouest</translation>
  </message>
  <message>
   <source>Easting (x)</source>
   <translation>Abscisse (x)</translation>
  </message>
  <message>
   <source>End the name {file} in .pdf or .svg</source>
   <translation>Terminez le nom {file} par .pdf ou .svg</translation>
  </message>
  <message>
   <source>Example</source>
   <translation>Exemple</translation>
  </message>
  <message>
   <source>Extent</source>
   <translation>Étendue</translation>
  </message>
  <message>
   <source>Find</source>
   <translation>Trouver</translation>
  </message>
  <message>
   <source>Find a Land Description</source>
   <translation>Trouver une description foncière</translation>
  </message>
  <message>
   <source>First</source>
   <translation>Premier</translation>
  </message>
  <message>
   <source>Fit a model to survey data</source>
   <translation>Ajuster un modèle à des données d'arpentage</translation>
  </message>
  <message>
   <source>Fit the Grid to Survey Data…</source>
   <translation>Ajuster le quadrillage à des données d'arpentage…</translation>
  </message>
  <message>
   <source>For a table or layer that gives each place both as a description and as a position. It adds dls_off_m, the distance between the two; dls_at, the parcel at the position; and dls_cause, the one slip that would explain the gap. dls_note has the mended value.</source>
   <translation>Pour une table ou une couche qui donne chaque lieu à la fois par une description et par une position. Ajoute dls_off_m, la distance entre les deux; dls_at, la parcelle à la position; et dls_cause, l'erreur unique qui expliquerait l'écart. dls_note donne la valeur corrigée.</translation>
  </message>
  <message>
   <source>Fourth</source>
   <translation>Quatrième</translation>
  </message>
  <message>
   <source>From a junction</source>
   <translation>Depuis une intersection</translation>
  </message>
  <message>
   <source>Further columns</source>
   <translation>Colonnes supplémentaires</translation>
  </message>
  <message>
   <source>Geometry</source>
   <translation>Géométrie</translation>
  </message>
  <message>
   <source>Go</source>
   <translation>Aller</translation>
  </message>
  <message>
   <source>Grid</source>
   <translation>Quadrillage</translation>
  </message>
  <message>
   <source>Ground: where the parcels lie today</source>
   <translation>Terrain : là où sont les parcelles aujourd'hui</translation>
  </message>
  <message>
   <source>Half or part</source>
   <translation>Moitié ou partie</translation>
  </message>
  <message>
   <source>Help</source>
   <translation>Aide</translation>
  </message>
  <message>
   <source>In the first {count} of {total} rows:</source>
   <translation>Dans les {count} premières lignes sur {total} :</translation>
  </message>
  <message>
   <source>Incomplete</source>
   <translation>Incomplet</translation>
  </message>
  <message>
   <source>Its ranges (16-18)</source>
   <translation>Ses rangs (16-18)</translation>
  </message>
  <message>
   <source>Its rows may give land descriptions, in one column or in several, or coordinates.</source>
   <translation>Ses lignes peuvent donner des descriptions, en une colonne ou en plusieurs, ou des coordonnées.</translation>
  </message>
  <message>
   <source>Its townships (21-24, 30)</source>
   <translation>Ses cantons (21-24, 30)</translation>
  </message>
  <message>
   <source>Jogs</source>
   <translation>Décrochements</translation>
  </message>
  <message>
   <source>Keep this parcel in a temporary layer</source>
   <translation>Garder cette parcelle dans une couche temporaire</translation>
  </message>
  <message>
   <source>Kept parcels</source>
   <translation>Parcelles gardées</translation>
  </message>
  <message>
   <source>Kinds of land</source>
   <translation>Sortes de terres</translation>
  </message>
  <message>
   <source>LSD field</source>
   <translation>Champ de la subdivision légale (LSD)</translation>
  </message>
  <message>
   <source>Label with</source>
   <translation>Étiqueter avec</translation>
  </message>
  <message>
   <source>Land</source>
   <translation>Terre</translation>
  </message>
  <message>
   <source>Land description or coordinates</source>
   <translation>Description foncière ou coordonnées</translation>
  </message>
  <message>
   <source>Latitude</source>
   <translation>Latitude</translation>
  </message>
  <message>
   <source>Latitude or y field</source>
   <translation>Champ de la latitude ou de y</translation>
  </message>
  <message>
   <source>Latitude, longitude ({system})</source>
   <translation>Latitude, longitude ({system})</translation>
  </message>
  <message>
   <source>Layers</source>
   <translation>Couches</translation>
  </message>
  <message>
   <source>Layers of the grid</source>
   <translation>Couches du quadrillage</translation>
  </message>
  <message>
   <source>Legal subdivision (LSD)</source>
   <translation>Subdivision légale (LSD)</translation>
  </message>
  <message>
   <source>Legal subdivisions (LSDs)</source>
   <translation>Subdivisions légales (LSD)</translation>
  </message>
  <message>
   <source>Legal subdivisions (LSDs) of the section</source>
   <translation>Subdivisions légales (LSD) de la section</translation>
  </message>
  <message>
   <source>Letter</source>
   <translation>Lettre</translation>
  </message>
  <message>
   <source>Letter (8.5 × 11 in)</source>
   <translation>Lettre (8,5 × 11 po)</translation>
  </message>
  <message>
   <source>Level</source>
   <translation>Niveau</translation>
  </message>
  <message>
   <source>Lines</source>
   <translation>Lignes</translation>
  </message>
  <message>
   <source>Lines from stray points to their parcels</source>
   <translation>Lignes des points égarés à leurs parcelles</translation>
  </message>
  <message>
   <source>Lines or polygons</source>
   <translation>Lignes ou polygones</translation>
  </message>
  <message>
   <source>Lines that were not placed</source>
   <translation>Lignes non localisées</translation>
  </message>
  <message>
   <source>List the Parcels That a Line or Field Crosses…</source>
   <translation>Lister les parcelles que traverse une ligne ou un champ…</translation>
  </message>
  <message>
   <source>Located</source>
   <translation>Localisé</translation>
  </message>
  <message>
   <source>Long: in words</source>
   <translation>En toutes lettres (en anglais)</translation>
  </message>
  <message>
   <source>Longitude</source>
   <translation>Longitude</translation>
  </message>
  <message>
   <source>Longitude of the meridian that bearings are from</source>
   <translation>Longitude du méridien de référence des directions</translation>
  </message>
  <message>
   <source>Longitude or x field</source>
   <translation>Champ de la longitude ou de x</translation>
  </message>
  <message>
   <source>Make a layer</source>
   <translation>Créer une couche</translation>
  </message>
  <message>
   <source>Make the Map</source>
   <translation>Créer la carte</translation>
  </message>
  <message>
   <source>Make the PDF</source>
   <translation>Créer le PDF</translation>
  </message>
  <message>
   <source>Makes a PDF of your land on the labelled grid, with road names, a scale, a north arrow and a table of the parcels and their acres. Give it a layer, or a table of descriptions.</source>
   <translation>Crée un PDF de vos terres sur le quadrillage étiqueté, avec les noms des chemins, une échelle, une flèche du nord et un tableau des parcelles et de leurs acres. Donnez-lui une couche, ou une table de descriptions.</translation>
  </message>
  <message>
   <source>Map a Spreadsheet</source>
   <translation>Cartographier un tableur</translation>
  </message>
  <message>
   <source>Map a Spreadsheet…</source>
   <translation>Cartographier un tableur…</translation>
  </message>
  <message>
   <source>Mend</source>
   <translation>Corriger</translation>
  </message>
  <message>
   <source>Meridian</source>
   <translation>Méridien</translation>
  </message>
  <message>
   <source>Meridian field</source>
   <translation>Champ du méridien</translation>
  </message>
  <message>
   <source>Meridian for rows with none (W4)</source>
   <translation>Méridien des lignes qui n'en ont pas (W4)</translation>
  </message>
  <message>
   <source>Meridian, for lines with none</source>
   <translation>Méridien des lignes qui n'en ont pas</translation>
  </message>
  <message>
   <source>Meridian, for rows with none</source>
   <translation>Méridien, pour les lignes qui n'en ont pas</translation>
  </message>
  <message>
   <source>Meridian, if it has none (W4)</source>
   <translation>Méridien, s'il manque (W4)</translation>
  </message>
  <message>
   <source>Meridians, base lines and correction lines</source>
   <translation>Méridiens, lignes de base et lignes de correction</translation>
  </message>
  <message>
   <source>Metes and bounds to a polygon</source>
   <translation>Tenants et aboutissants vers polygone</translation>
  </message>
  <message>
   <source>Metres</source>
   <translation>Mètres</translation>
  </message>
  <message>
   <source>Minutes</source>
   <translation>Minutes</translation>
  </message>
  <message>
   <source>Misclosure in metres</source>
   <translation>Écart de fermeture en mètres</translation>
  </message>
  <message>
   <source>Model</source>
   <translation>Modèle</translation>
  </message>
  <message>
   <source>Model file</source>
   <translation>Fichier du modèle</translation>
  </message>
  <message>
   <source>Model: ground, 1908 or a calibrated file (as in the settings if empty)</source>
   <translation>Modèle : ground, 1908 ou un fichier étalonné (si vide, celui des paramètres)</translation>
  </message>
  <message>
   <source>Moves the grid onto your own survey data: section, quarter or LSD polygons, or points at labelled corners. A province's own file needs no other choice. The model follows your data, and fades into the shipped model within six miles of it.</source>
   <translation>Cale le quadrillage sur vos propres données d'arpentage : polygones de sections, de quarts ou de LSD, ou points à des coins nommés. Le fichier d'une province ne demande aucun autre choix. Le modèle suit vos données, et rejoint le modèle fourni à moins de six milles de celles-ci.</translation>
  </message>
  <message>
   <source>NE corner</source>
   <translation>Coin NE</translation>
  </message>
  <message>
   <source>NTS quarter unit (British Columbia)</source>
   <translation>Quart d'unité SNRC (Colombie-Britannique)</translation>
  </message>
  <message>
   <source>NTS quarter units (British Columbia)</source>
   <translation>Quarts d'unité SNRC (Colombie-Britannique)</translation>
  </message>
  <message>
   <source>NTS unit</source>
   <translation>Unité SNRC</translation>
  </message>
  <message>
   <source>NW corner</source>
   <translation>Coin NO</translation>
  </message>
  <message>
   <source>Name of the layout</source>
   <translation>Nom de la mise en page</translation>
  </message>
  <message>
   <source>Name the Land at Each Point…</source>
   <translation>Nommer la terre à chaque point…</translation>
  </message>
  <message>
   <source>Names the parcel at each point of a layer, in any CRS. A line or polygon is taken at a point on its middle. A point on a road allowance gets the parcel to its east or north.</source>
   <translation>Nomme la parcelle en chaque point d'une couche, dans tout SCR. Une ligne ou un polygone est pris en un point de son milieu. Un point sur une emprise routière reçoit la parcelle à l'est ou au nord.</translation>
  </message>
  <message>
   <source>Nearest roads</source>
   <translation>Routes proches</translation>
  </message>
  <message>
   <source>No field holds descriptions: choose one, or else use Coordinates to descriptions</source>
   <translation>Aucun champ ne contient de descriptions : choisissez-en un, ou bien partez des coordonnées avec dls:reversegeocode</translation>
  </message>
  <message>
   <source>No row could be placed, so there is nothing to print</source>
   <translation>Aucune ligne n'a pu être placée : il n'y a rien à imprimer</translation>
  </message>
  <message>
   <source>No.</source>
   <translation>Nº</translation>
  </message>
  <message>
   <source>Northing (y)</source>
   <translation>Ordonnée (y)</translation>
  </message>
  <message>
   <source>Not a land description</source>
   <translation>Ce n'est pas une description foncière</translation>
  </message>
  <message>
   <source>Not a legal survey. 95% of true positions lie within the accuracy that each row gives.</source>
   <translation>Ceci n'est pas un arpentage officiel. 95 % des positions réelles sont en deçà de l'exactitude donnée à chaque ligne.</translation>
  </message>
  <message>
   <source>Not on the map: {count}</source>
   <translation>Hors de la carte : {count}</translation>
  </message>
  <message>
   <source>Not placed</source>
   <translation>Non localisée</translation>
  </message>
  <message>
   <source>Not placed: {count}.</source>
   <translation>Non placées : {count}.</translation>
  </message>
  <message>
   <source>Nothing to read</source>
   <translation>Rien à lire</translation>
  </message>
  <message>
   <source>Of those, to check: {count}.</source>
   <translation>Dont à vérifier : {count}.</translation>
  </message>
  <message>
   <source>On British Columbia's petroleum grid (NTS)</source>
   <translation>Sur la grille pétrolière de la Colombie-Britannique (SNRC)</translation>
  </message>
  <message>
   <source>On the map: {count}</source>
   <translation>Sur la carte : {count}</translation>
  </message>
  <message>
   <source>One of the township's 36 square miles</source>
   <translation>L'un des 36 milles carrés du canton</translation>
  </message>
  <message>
   <source>Only kept</source>
   <translation>Gardée</translation>
  </message>
  <message>
   <source>Only the selected rows</source>
   <translation>Seulement les lignes sélectionnées</translation>
  </message>
  <message>
   <source>Open the PDF</source>
   <translation>Ouvrir le PDF</translation>
  </message>
  <message>
   <source>Or Alberta's file of posts (.SEQ)</source>
   <translation>Ou le fichier des bornes de l'Alberta (.SEQ)</translation>
  </message>
  <message>
   <source>Or a layer of the project</source>
   <translation>Ou une couche du projet</translation>
  </message>
  <message>
   <source>Or a meridian (W4)</source>
   <translation>Ou un méridien (W4)</translation>
  </message>
  <message>
   <source>Or the shapes of a layer</source>
   <translation>Ou les formes d'une couche</translation>
  </message>
  <message>
   <source>Other</source>
   <translation>Autre</translation>
  </message>
  <message>
   <source>Output CRS (NAD83 if none)</source>
   <translation>SCR de sortie (NAD83 à défaut)</translation>
  </message>
  <message>
   <source>Outside the survey</source>
   <translation>Hors du territoire arpenté</translation>
  </message>
  <message>
   <source>Padded: NE-16-023-17-W4</source>
   <translation>Complétée de zéros : NE-16-023-17-W4</translation>
  </message>
  <message>
   <source>Paper</source>
   <translation>Papier</translation>
  </message>
  <message>
   <source>Parcel</source>
   <translation>Parcelle</translation>
  </message>
  <message>
   <source>Parcel or township (NE-16-23-17-W4)</source>
   <translation>Parcelle ou canton (NE-16-23-17-W4)</translation>
  </message>
  <message>
   <source>Parcels</source>
   <translation>Parcelles</translation>
  </message>
  <message>
   <source>Parcels crossed by lines or polygons</source>
   <translation>Parcelles traversées par des lignes ou des polygones</translation>
  </message>
  <message>
   <source>Part</source>
   <translation>Partie</translation>
  </message>
  <message>
   <source>Paste Cells</source>
   <translation>Coller des cellules</translation>
  </message>
  <message>
   <source>Paste a column from a spreadsheet, or type a list.</source>
   <translation>Collez une colonne d'un tableur, ou tapez une liste.</translation>
  </message>
  <message>
   <source>Paste a list</source>
   <translation>Coller une liste</translation>
  </message>
  <message>
   <source>Pasted cells</source>
   <translation>Cellules collées</translation>
  </message>
  <message>
   <source>Pasted descriptions</source>
   <translation>Descriptions collées</translation>
  </message>
  <message>
   <source>Placed</source>
   <translation>Placée</translation>
  </message>
  <message>
   <source>Placed: {count}.</source>
   <translation>Placées : {count}.</translation>
  </message>
  <message>
   <source>Placed: {placed}. Not placed: {failed}.</source>
   <translation>Localisées : {placed}. Non localisées : {failed}.</translation>
  </message>
  <message>
   <source>Plan</source>
   <translation>Plan</translation>
  </message>
  <message>
   <source>Point</source>
   <translation>Point</translation>
  </message>
  <message>
   <source>Points</source>
   <translation>Points</translation>
  </message>
  <message>
   <source>Points, at the centres</source>
   <translation>Points, aux centres</translation>
  </message>
  <message>
   <source>Polygons</source>
   <translation>Polygones</translation>
  </message>
  <message>
   <source>Precision, as 1 in this number</source>
   <translation>Précision, soit 1 sur ce nombre</translation>
  </message>
  <message>
   <source>Precision: 1 in {precision}</source>
   <translation>Précision : 1 sur {precision}</translation>
  </message>
  <message>
   <source>Print a Map</source>
   <translation>Imprimer une carte</translation>
  </message>
  <message>
   <source>Print a Map…</source>
   <translation>Imprimer une carte…</translation>
  </message>
  <message>
   <source>Print a Township Plan…</source>
   <translation>Imprimer un plan de canton…</translation>
  </message>
  <message>
   <source>Printed map</source>
   <translation>Carte imprimée</translation>
  </message>
  <message>
   <source>Printed map: {title}</source>
   <translation>Carte imprimée : {title}</translation>
  </message>
  <message>
   <source>Province</source>
   <translation>Province</translation>
  </message>
  <message>
   <source>Puts each row of a table on the map by its land description, such as NE 16-23-17 W4M. The field that holds it, or the fields of its parts, are found for you unless you choose them.</source>
   <translation>Place chaque ligne d'une table sur la carte d'après sa description, comme NE 16-23-17 W4M. Le champ qui la contient, ou ceux de ses parties, sont trouvés pour vous si vous ne les choisissez pas.</translation>
  </message>
  <message>
   <source>QGIS could not make the PDF</source>
   <translation>QGIS n'a pas pu créer le PDF</translation>
  </message>
  <message>
   <source>QGIS does not know NAD27 or NAD83: its PROJ database is missing or damaged</source>
   <translation>QGIS ne connaît pas NAD27 ou NAD83 : sa base de données PROJ est absente ou endommagée</translation>
  </message>
  <message>
   <source>Quarter</source>
   <translation>Quart</translation>
  </message>
  <message>
   <source>Quarter field</source>
   <translation>Champ du quart</translation>
  </message>
  <message>
   <source>Quarter section</source>
   <translation>Quart de section</translation>
  </message>
  <message>
   <source>Quarter sections</source>
   <translation>Quarts de section</translation>
  </message>
  <message>
   <source>Quarters of the section</source>
   <translation>Quarts de la section</translation>
  </message>
  <message>
   <source>Range</source>
   <translation>Rang</translation>
  </message>
  <message>
   <source>Range field</source>
   <translation>Champ du rang</translation>
  </message>
  <message>
   <source>Read as</source>
   <translation>Lu comme</translation>
  </message>
  <message>
   <source>Read as {count} parcels: {legal}</source>
   <translation>Lu comme {count} parcelles : {legal}</translation>
  </message>
  <message>
   <source>Read as {legal}</source>
   <translation>Lu comme {legal}</translation>
  </message>
  <message>
   <source>Read as {legal}.</source>
   <translation>Lu comme {legal}.</translation>
  </message>
  <message>
   <source>Reading {name}…</source>
   <translation>Lecture de {name}…</translation>
  </message>
  <message>
   <source>Reason</source>
   <translation>Raison</translation>
  </message>
  <message>
   <source>Report</source>
   <translation>Rapport</translation>
  </message>
  <message>
   <source>Rge</source>
   <translation>Rg</translation>
  </message>
  <message>
   <source>Road allowances</source>
   <translation>Emprises routières</translation>
  </message>
  <message>
   <source>Road names</source>
   <translation>Noms des chemins</translation>
  </message>
  <message>
   <source>Row</source>
   <translation>Ligne</translation>
  </message>
  <message>
   <source>Row {row} ({status}): {note}</source>
   <translation>Ligne {row} ({status}) : {note}</translation>
  </message>
  <message>
   <source>Rows</source>
   <translation>Lignes</translation>
  </message>
  <message>
   <source>Rows of six miles, counted north from the United States border</source>
   <translation>Rangées de six milles, comptées vers le nord depuis la frontière des États-Unis</translation>
  </message>
  <message>
   <source>Rows that are ok</source>
   <translation>Lignes réussies</translation>
  </message>
  <message>
   <source>Rows that are ok: {count}</source>
   <translation>Lignes réussies : {count}</translation>
  </message>
  <message>
   <source>Rows that disagree</source>
   <translation>Lignes en désaccord</translation>
  </message>
  <message>
   <source>Rows that disagree: {counts}. See dls_cause and dls_note</source>
   <translation>Lignes en désaccord : {counts}. Voyez dls_cause et dls_note</translation>
  </message>
  <message>
   <source>Rows that failed</source>
   <translation>Lignes en échec</translation>
  </message>
  <message>
   <source>Rows that failed: {count}. See dls_status and dls_note</source>
   <translation>Lignes en échec : {count}. Voir dls_status et dls_note</translation>
  </message>
  <message>
   <source>Rows to check</source>
   <translation>Lignes à vérifier</translation>
  </message>
  <message>
   <source>Rows to review</source>
   <translation>Lignes à vérifier</translation>
  </message>
  <message>
   <source>Rows to review: {count}. See dls_review and dls_note</source>
   <translation>Lignes à vérifier : {count}. Voir dls_review et dls_note</translation>
  </message>
  <message>
   <source>Runs the courses of a title from a parcel's corner, such as NE corner of 16-23-17-W4, or from coordinates. The table has a row for each course, with the fields bearing (N 45°30' E, an azimuth, or N, S, E, W) and distance (in chains, links, feet, rods or metres). A curve adds radius and turn, and a field named tie marks the courses that lead to the point of commencement.</source>
   <translation>Suit les courses d'un titre depuis le coin d'une parcelle, comme NE corner of 16-23-17-W4, ou depuis des coordonnées. La table a une ligne par course, avec les champs bearing (N 45°30' E, un azimut, ou N, S, E, W) et distance (en chains, links, feet, rods ou metres). Une courbe ajoute radius et turn, et un champ nommé tie marque les courses qui mènent au point de départ.</translation>
  </message>
  <message>
   <source>SE corner</source>
   <translation>Coin SE</translation>
  </message>
  <message>
   <source>SW corner</source>
   <translation>Coin SO</translation>
  </message>
  <message>
   <source>Save as</source>
   <translation>Enregistrer sous</translation>
  </message>
  <message>
   <source>Save the Grid to a File…</source>
   <translation>Enregistrer le quadrillage dans un fichier…</translation>
  </message>
  <message>
   <source>Saved {file}.</source>
   <translation>{file} est enregistré.</translation>
  </message>
  <message>
   <source>Say what each column holds, in the lists under their headings.</source>
   <translation>Indiquez ce que contient chaque colonne, dans les listes sous leurs en-têtes.</translation>
  </message>
  <message>
   <source>Second</source>
   <translation>Deuxième</translation>
  </message>
  <message>
   <source>Seconds</source>
   <translation>Secondes</translation>
  </message>
  <message>
   <source>Section</source>
   <translation>Section</translation>
  </message>
  <message>
   <source>Section corners</source>
   <translation>Coins de section</translation>
  </message>
  <message>
   <source>Section field</source>
   <translation>Champ de la section</translation>
  </message>
  <message>
   <source>Sections</source>
   <translation>Sections</translation>
  </message>
  <message>
   <source>Sections of the township</source>
   <translation>Sections du canton</translation>
  </message>
  <message>
   <source>Settings…</source>
   <translation>Paramètres…</translation>
  </message>
  <message>
   <source>Sheet</source>
   <translation>Feuille</translation>
  </message>
  <message>
   <source>Short legal (Alberta): 4;17;23;16;NE</source>
   <translation>Description abrégée de l'Alberta : 4;17;23;16;NE</translation>
  </message>
  <message>
   <source>Show Grid</source>
   <translation>Afficher le quadrillage</translation>
  </message>
  <message>
   <source>Show in the Panel</source>
   <translation>Afficher dans le panneau</translation>
  </message>
  <message>
   <source>Spreadsheets</source>
   <translation>Tableurs</translation>
  </message>
  <message>
   <source>Starting point (NE corner of 16-23-17-W4)</source>
   <translation>Point de départ (NE corner of 16-23-17-W4)</translation>
  </message>
  <message>
   <source>Status</source>
   <translation>État</translation>
  </message>
  <message>
   <source>Status: {status}. Misclosure: {metres:.3f} m</source>
   <translation>État : {status}. Écart de fermeture : {metres:.3f} m</translation>
  </message>
  <message>
   <source>Stopped. Nothing was made.</source>
   <translation>Arrêté. Rien n'a été créé.</translation>
  </message>
  <message>
   <source>Survey data</source>
   <translation>Données d'arpentage</translation>
  </message>
  <message>
   <source>Survey grid</source>
   <translation>Quadrillage d'arpentage</translation>
  </message>
  <message>
   <source>Survey grid to GeoPackage</source>
   <translation>Quadrillage d'arpentage vers GeoPackage</translation>
  </message>
  <message>
   <source>Survey system</source>
   <translation>Système</translation>
  </message>
  <message>
   <source>Syntax</source>
   <translation>Syntaxe</translation>
  </message>
  <message>
   <source>Table</source>
   <translation>Tableau</translation>
  </message>
  <message>
   <source>Table of courses</source>
   <translation>Table des courses</translation>
  </message>
  <message>
   <source>Table or layer</source>
   <translation>Table ou couche</translation>
  </message>
  <message>
   <source>Tabloid (11 × 17 in)</source>
   <translation>Tabloïd (11 × 17 po)</translation>
  </message>
  <message>
   <source>The centre of a parcel, or NULL if the text cannot be read or there is no such parcel.</source>
   <translation>Le centre d'une parcelle, ou NULL si le texte est illisible ou que la parcelle n'existe pas.</translation>
  </message>
  <message>
   <source>The column {name} holds numbers or dates, so it cannot take "{text}"</source>
   <translation>La colonne {name} contient des nombres ou des dates, et ne peut donc pas recevoir « {text} »</translation>
  </message>
  <message>
   <source>The coordinates are in</source>
   <translation>Les coordonnées sont en</translation>
  </message>
  <message>
   <source>The description alone</source>
   <translation>La description seule</translation>
  </message>
  <message>
   <source>The description of the parcel at a point, or NULL outside the survey. A point on a road allowance gets the parcel to its east or north.</source>
   <translation>La description de la parcelle en un point, ou NULL hors du territoire arpenté. Un point sur une emprise routière reçoit la parcelle à l'est ou au nord.</translation>
  </message>
  <message>
   <source>The description's parts, to sort by</source>
   <translation>Les parties de la description, pour trier</translation>
  </message>
  <message>
   <source>The extent or layer has no shapes that can be placed: check its CRS</source>
   <translation>L'étendue ou la couche n'a aucune forme localisable : vérifiez son SCR</translation>
  </message>
  <message>
   <source>The field "{old}" is renamed "{new}"</source>
   <translation>Le champ « {old} » est renommé « {new} »</translation>
  </message>
  <message>
   <source>The file is written whole or not at all. An earlier grid is replaced, but a GeoPackage that holds other layers is left as it is.</source>
   <translation>Le fichier est écrit en entier ou pas du tout. Un quadrillage antérieur est remplacé, mais un GeoPackage qui contient d'autres couches est laissé tel quel.</translation>
  </message>
  <message>
   <source>The first rows, as they are read</source>
   <translation>Les premières lignes, telles qu'elles sont lues</translation>
  </message>
  <message>
   <source>The first {count} failures are shown.</source>
   <translation>Seuls les {count} premiers échecs sont affichés.</translation>
  </message>
  <message>
   <source>The grid is a GeoPackage: end the name {file} in .gpkg</source>
   <translation>Le quadrillage est un GeoPackage : terminez le nom {file} par .gpkg</translation>
  </message>
  <message>
   <source>The grid is now layers of the project.</source>
   <translation>Le quadrillage fait maintenant partie des couches du projet.</translation>
  </message>
  <message>
   <source>The grid will show when the map is over Western Canada.</source>
   <translation>Le quadrillage s'affichera quand la carte montrera l'Ouest canadien.</translation>
  </message>
  <message>
   <source>The land is given twice. Read</source>
   <translation>La terre est donnée deux fois. Lire</translation>
  </message>
  <message>
   <source>The land needs a description, a township and a range, or two coordinates.</source>
   <translation>Il faut une description, un canton et un rang, ou deux coordonnées.</translation>
  </message>
  <message>
   <source>The layer has no rows, so there is nothing to print</source>
   <translation>La couche n'a aucune ligne : il n'y a rien à imprimer</translation>
  </message>
  <message>
   <source>The layer lies outside the Dominion Land Survey: check its CRS</source>
   <translation>La couche est hors de l'arpentage des terres du Dominion : vérifiez son SCR</translation>
  </message>
  <message>
   <source>The layer {name} cannot be written to</source>
   <translation>Impossible d'écrire dans la couche {name}</translation>
  </message>
  <message>
   <source>The list is empty.</source>
   <translation>La liste est vide.</translation>
  </message>
  <message>
   <source>The live grid is not printed or exported, but its layers are.</source>
   <translation>Le quadrillage dynamique n'est ni imprimé ni exporté, mais ses couches le sont.</translation>
  </message>
  <message>
   <source>The map is a PDF: end the name {file} in .pdf</source>
   <translation>La carte est un PDF : terminez le nom {file} par .pdf</translation>
  </message>
  <message>
   <source>The map shows none of the survey. First go to your land, with Find a Land Description</source>
   <translation>La carte ne montre rien de l'arpentage. Allez d'abord à votre terre, en cherchant sa description</translation>
  </message>
  <message>
   <source>The outline of a parcel, or NULL if the text cannot be read or there is no such parcel.</source>
   <translation>Le contour d'une parcelle, ou NULL si le texte est illisible ou que la parcelle n'existe pas.</translation>
  </message>
  <message>
   <source>The output {file} is also the input. Choose another name</source>
   <translation>La sortie {file} est aussi l'entrée. Choisissez un autre nom</translation>
  </message>
  <message>
   <source>The plugin can then use the model for all that it does. The log gives the residuals.</source>
   <translation>L'extension peut ensuite utiliser ce modèle pour tout ce qu'elle fait. Le journal donne les résidus.</translation>
  </message>
  <message>
   <source>The plugin now uses your model. To go back, choose Settings.</source>
   <translation>L'extension utilise maintenant votre modèle. Pour revenir en arrière, ouvrez ses paramètres.</translation>
  </message>
  <message>
   <source>The point</source>
   <translation>Le point</translation>
  </message>
  <message>
   <source>The point lies beyond the project's coordinate system</source>
   <translation>Le point est hors du système de coordonnées du projet</translation>
  </message>
  <message>
   <source>The point {point} ({datum}) is in {legal}</source>
   <translation>Le point {point} ({datum}) est dans {legal}</translation>
  </message>
  <message>
   <source>The print layout stays in the project, under Project &gt; Layouts, where you can change it.</source>
   <translation>La mise en page reste dans le projet, sous Projet &gt; Mises en page, où vous pouvez la modifier.</translation>
  </message>
  <message>
   <source>The settings are from a newer release of the plugin: update it, or save the settings again</source>
   <translation>Les paramètres viennent d'une version plus récente de l'extension : mettez-la à jour, ou enregistrez-les de nouveau</translation>
  </message>
  <message>
   <source>The table gives places in more than one way, so choose the fields to read: {ways}</source>
   <translation>La table donne les lieux de plusieurs façons. Choisissez les champs à lire : {ways}</translation>
  </message>
  <message>
   <source>The table has no rows.</source>
   <translation>La table n'a aucune ligne.</translation>
  </message>
  <message>
   <source>There is no coordinate system (CRS), so places are unknown: set one for the layer or project</source>
   <translation>Sans système de coordonnées (SCR), les positions sont inconnues : attribuez-en un à la couche ou au projet</translation>
  </message>
  <message>
   <source>There is no field "{field}": the fields are {fields}</source>
   <translation>Le champ « {field} » n'existe pas : les champs sont {fields}</translation>
  </message>
  <message>
   <source>There is no form {form!r}: choose from {forms}</source>
   <translation>La forme {form!r} n'existe pas : choisissez parmi {forms}</translation>
  </message>
  <message>
   <source>There is no layer yet. Use Map a Spreadsheet first.</source>
   <translation>Il n'y a pas encore de couche. Commencez par Cartographier un tableur.</translation>
  </message>
  <message>
   <source>There is nothing to paste. First copy the cells, with their headings</source>
   <translation>Il n'y a rien à coller. Copiez d'abord les cellules, avec leurs en-têtes</translation>
  </message>
  <message>
   <source>Third</source>
   <translation>Troisième</translation>
  </message>
  <message>
   <source>This map is not a legal survey. Positions and acres are computed, and may differ from the title. A road's name does not prove that it was built.</source>
   <translation>Cette carte n'est pas un arpentage officiel. Les positions et les acres sont calculés, et peuvent différer du titre. Le nom d'un chemin ne prouve pas qu'il a été construit.</translation>
  </message>
  <message>
   <source>This names several places. Choose one: the nearest to the map's middle is first.</source>
   <translation>Ceci désigne plusieurs lieux. Choisissez-en un : le plus proche du centre de la carte vient en premier.</translation>
  </message>
  <message>
   <source>This needs Processing: tick it under Plugins &gt; Manage and Install Plugins.</source>
   <translation>Il faut pour cela l'extension Processing : cochez-la sous Extensions &gt; Installer/Gérer les extensions.</translation>
  </message>
  <message>
   <source>Title</source>
   <translation>Titre</translation>
  </message>
  <message>
   <source>To check</source>
   <translation>À vérifier</translation>
  </message>
  <message>
   <source>To place NTS units, roads and addresses too, choose them under Kinds of land</source>
   <translation>Pour placer aussi les unités du SNRC, les chemins et les adresses, choisissez-les sous Sortes de terres</translation>
  </message>
  <message>
   <source>Township</source>
   <translation>Canton</translation>
  </message>
  <message>
   <source>Township field</source>
   <translation>Champ du canton</translation>
  </message>
  <message>
   <source>Township plan</source>
   <translation>Plan de canton</translation>
  </message>
  <message>
   <source>Township {names}</source>
   <translation>Canton {names}</translation>
  </message>
  <message>
   <source>Townships</source>
   <translation>Cantons</translation>
  </message>
  <message>
   <source>Townships and ranges need a meridian, such as W4</source>
   <translation>Les cantons et les rangs exigent un méridien, comme W4</translation>
  </message>
  <message>
   <source>Townships and their parts</source>
   <translation>Les cantons et leurs parties</translation>
  </message>
  <message>
   <source>Townships {names}</source>
   <translation>Cantons {names}</translation>
  </message>
  <message>
   <source>Twp</source>
   <translation>Ct.</translation>
  </message>
  <message>
   <source>Type a description such as NE 16-23-17 W4, or a latitude and longitude. Or choose below.</source>
   <translation>Tapez une description comme NE 16-23-17 W4, ou une latitude et une longitude. Ou choisissez ci-dessous.</translation>
  </message>
  <message>
   <source>UTM zone</source>
   <translation>Fuseau UTM</translation>
  </message>
  <message>
   <source>UWI (well identifier): 04-16-023-17W4</source>
   <translation>UWI (identifiant de puits) : 04-16-023-17W4</translation>
  </message>
  <message>
   <source>Units for distances with none (chains, links, feet, rods or metres)</source>
   <translation>Unité des distances qui n'en ont pas (chains, links, feet, rods ou metres)</translation>
  </message>
  <message>
   <source>Unknown coordinate system (CRS) {crs!r}: give a code like EPSG:4269</source>
   <translation>Système de coordonnées (SCR) inconnu, {crs!r} : donnez un code comme EPSG:4269</translation>
  </message>
  <message>
   <source>Use This Model</source>
   <translation>Utiliser ce modèle</translation>
  </message>
  <message>
   <source>Use this model from now on</source>
   <translation>Utiliser désormais ce modèle</translation>
  </message>
  <message>
   <source>W4 is west of the Fourth Meridian. Manitoba is mostly W1 and E1, Saskatchewan W2 and W3, and Alberta W4 to W6.</source>
   <translation>W4 signifie à l'ouest du quatrième méridien. Le Manitoba est surtout en W1 et E1, la Saskatchewan en W2 et W3, et l'Alberta de W4 à W6.</translation>
  </message>
  <message>
   <source>Well site</source>
   <translation>Site du puits</translation>
  </message>
  <message>
   <source>What lies on road allowances is in no row. A feature that crosses no parcel keeps one row, and dls_note says why.</source>
   <translation>Ce qui se trouve sur les emprises routières n'est dans aucun enregistrement. Une entité qui ne traverse aucune parcelle garde un enregistrement, et dls_note en donne la raison.</translation>
  </message>
  <message>
   <source>What {column} holds</source>
   <translation>Ce que contient {column}</translation>
  </message>
  <message>
   <source>Why</source>
   <translation>Motif</translation>
  </message>
  <message>
   <source>With a note to read in the dls_note column: {count}.</source>
   <translation>Avec une note à lire dans la colonne dls_note : {count}.</translation>
  </message>
  <message>
   <source>Writes the survey's layers to a GeoPackage that opens as a labelled township map. Choose the area in one way: an extent, a layer, or a meridian with any townships and ranges. Parcels that meet an extent or a layer come whole.</source>
   <translation>Écrit les couches de l'arpentage dans un GeoPackage qui s'ouvre comme une carte étiquetée des cantons. Choisissez la zone d'une seule façon : une étendue, une couche, ou un méridien avec des cantons et des rangs. Les parcelles qui touchent une étendue ou une couche sont données en entier.</translation>
  </message>
  <message>
   <source>Written form</source>
   <translation>Forme écrite</translation>
  </message>
  <message>
   <source>Your fields and shapes are kept, and dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status and dls_note are added. The note names any other parcel that the point may be in.</source>
   <translation>Vos champs et vos formes sont conservés, et dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status et dls_note sont ajoutés. La note nomme toute autre parcelle où le point pourrait se trouver.</translation>
  </message>
  <message>
   <source>Your fields are kept, and dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status and dls_note are added. A row that cannot be placed stays, with no geometry, and dls_note says why.</source>
   <translation>Vos champs sont conservés, et dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status et dls_note sont ajoutés. Une ligne impossible à localiser reste, sans géométrie, et dls_note en donne la raison.</translation>
  </message>
  <message>
   <source>Your land</source>
   <translation>Vos terres</translation>
  </message>
  <message>
   <source>Your values are never changed. A second layer joins each stray point to its parcel.</source>
   <translation>Vos valeurs ne sont jamais modifiées. Une seconde couche relie chaque point égaré à sa parcelle.</translation>
  </message>
  <message>
   <source>Zoom in, and add it again, for: {layers}.</source>
   <translation>Zoomez, puis ajoutez-le de nouveau, pour : {layers}.</translation>
  </message>
  <message>
   <source>Zoom there and highlight the parcel (Enter)</source>
   <translation>Zoomer sur la parcelle et la surligner (Entrée)</translation>
  </message>
  <message>
   <source>a guess</source>
   <translation>supposition</translation>
  </message>
  <message>
   <source>a land description, written in any usual way</source>
   <translation>une description foncière, écrite de n'importe quelle façon usuelle</translation>
  </message>
  <message>
   <source>a point; a line or polygon is taken at a point on its middle</source>
   <translation>un point; une ligne ou un polygone est pris en un point de son milieu</translation>
  </message>
  <message>
   <source>at {legal}</source>
   <translation>dans {legal}</translation>
  </message>
  <message>
   <source>conflict</source>
   <translation>contradiction</translation>
  </message>
  <message>
   <source>legal,land,description,township,section,quarter</source>
   <translation>légale,foncière,description,canton,township,section,quart</translation>
  </message>
  <message>
   <source>mended</source>
   <translation>corrigée</translation>
  </message>
  <message>
   <source>meridian {name}</source>
   <translation>méridien {name}</translation>
  </message>
  <message>
   <source>nearby</source>
   <translation>à proximité</translation>
  </message>
  <message>
   <source>not all of it was written, so the disk may be full</source>
   <translation>il n'a pas été écrit en entier, le disque est peut-être plein</translation>
  </message>
  <message>
   <source>not all read</source>
   <translation>pas tout lu</translation>
  </message>
  <message>
   <source>not on the map</source>
   <translation>hors de la carte</translation>
  </message>
  <message>
   <source>not placed</source>
   <translation>non placée</translation>
  </message>
  <message>
   <source>on the road allowance</source>
   <translation>sur l'emprise routière</translation>
  </message>
  <message>
   <source>optional: 'all' also places NTS units, road junctions, rural addresses and lots</source>
   <translation>facultatif : 'all' situe aussi les unités SNRC, les intersections, les adresses rurales et les lots</translation>
  </message>
  <message>
   <source>optional: 'township', 'section', 'quarter', 'lsd' or 'nts'. The default is in the settings</source>
   <translation>facultatif : 'township', 'section', 'quarter', 'lsd' ou 'nts'. La valeur par défaut est dans les paramètres</translation>
  </message>
  <message>
   <source>optional: one of {forms}. The default is in the settings</source>
   <translation>facultatif : une valeur parmi {forms}. La valeur par défaut est dans les paramètres</translation>
  </message>
  <message>
   <source>part only</source>
   <translation>en partie</translation>
  </message>
  <message>
   <source>project CRS</source>
   <translation>SCR du projet</translation>
  </message>
  <message>
   <source>range {number}</source>
   <translation>rang {number}</translation>
  </message>
  <message>
   <source>scattered</source>
   <translation>dispersé</translation>
  </message>
  <message>
   <source>section {number}</source>
   <translation>section {number}</translation>
  </message>
  <message>
   <source>theoretical</source>
   <translation>théorique</translation>
  </message>
  <message>
   <source>township {number}</source>
   <translation>canton {number}</translation>
  </message>
  <message>
   <source>well site {offsets}</source>
   <translation>site du puits {offsets}</translation>
  </message>
  <message>
   <source>within {metres:g} m (95%)</source>
   <translation>à {metres:g} m près (95 %)</translation>
  </message>
  <message>
   <source>x, y ({system})</source>
   <translation>x, y ({system})</translation>
  </message>
  <message>
   <source>{acres} acres ({hectares} ha)</source>
   <translation>{acres} acres ({hectares} ha)</translation>
  </message>
  <message>
   <source>{area}, with overlaps counted once</source>
   <translation>{area}, chevauchements comptés une fois</translation>
  </message>
  <message>
   <source>{count} parcels</source>
   <translation>{count} parcelles</translation>
  </message>
  <message>
   <source>{file} is no spreadsheet. Drag it onto the map, and choose it here as a layer</source>
   <translation>{file} n'est pas un tableur. Glissez-le sur la carte, puis choisissez-le ici comme couche</translation>
  </message>
  <message>
   <source>{file} is not Alberta's file of posts</source>
   <translation>{file} n'est pas le fichier des bornes de l'Alberta</translation>
  </message>
  <message>
   <source>{file} is open in this project. Remove its layers, or choose another name</source>
   <translation>{file} est ouvert dans ce projet. Retirez ses couches, ou choisissez un autre nom</translation>
  </message>
  <message>
   <source>{file} is there already. To replace it, choose Make the PDF again</source>
   <translation>{file} existe déjà. Pour le remplacer, choisissez de nouveau Créer le PDF</translation>
  </message>
  <message>
   <source>{hectares:.2f} ha ({acres:.1f} acres)</source>
   <translation>{hectares:.2f} ha ({acres:.1f} acres)</translation>
  </message>
  <message>
   <source>{point} in 1908, NAD27 and NAD83</source>
   <translation>{point} en 1908, NAD27 et NAD83</translation>
  </message>
 </context>
</TS>

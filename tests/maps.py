"""Footprints drawn in metres, as GeoJSON in longitude and latitude."""

import json

from pyproj import Transformer

TO_GLOBE = Transformer.from_crs("+proj=tmerc +lat_0=60 +lon_0=25 +ellps=WGS84", "EPSG:4326", always_xy=True)


def ring(corners):
    return [list(TO_GLOBE.transform(x, y)) for x, y in [*corners, corners[0]]]


def feature(name, *rings, **tags):
    geometry = {"type": "Polygon", "coordinates": [ring(corners) for corners in rings]}
    properties = {key.replace("_", ":"): value for key, value in tags.items()}
    return {"type": "Feature", "id": name, "properties": properties, "geometry": geometry}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})

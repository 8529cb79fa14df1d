{# The robots rest for a moment before the first command and after the last. #}
{% set rest = 12 %}
{% set length = scene.commands + 2 * rest %}
<svg xmlns="http://www.w3.org/2000/svg" viewBox="-.2 -.2 30.4 30.4" width="360" height="360">
<title>{{ scene.robots|length }} robots, score {{ scene.score }}, lower bound {{ scene.lower_bound }}</title>
<rect width="30" height="30" fill="#fff" stroke="#111" stroke-width=".2"/>
<path d="{% for line in range(1, 30) %}M{{ line }} 0v30M0 {{ line }}h30{% endfor %}" stroke="#e8e8e8" stroke-width=".04"/>
<path id="added-walls" d="{{ scene.added_walls }}" stroke="#e08a1e" stroke-width=".11" stroke-linecap="round"/>
<path id="given-walls" d="{{ scene.given_walls }}" stroke="#111" stroke-width=".24" stroke-linecap="round"/>
<g id="goals" fill-opacity=".15" stroke-width=".07" transform="translate(.14 .14)">
{% for robot in scene.robots %}
<rect x="{{ robot.goal[0] }}" y="{{ robot.goal[1] }}" width=".72" height=".72" fill="hsl({{ robot.hue }},65%,40%)" stroke="hsl({{ robot.hue }},65%,40%)"/>
{% endfor %}
</g>
<g transform="translate(.5 .5)">
{% for robot in scene.robots %}
{% set first, last = robot.track|first, robot.track|last %}
<circle r=".36" fill="hsl({{ robot.hue }},65%,40%)" transform="translate({{ first[1] }} {{ first[2] }})"><animateTransform attributeName="transform" type="translate" repeatCount="indefinite" dur="{{ length / 10 }}s" keyTimes="0;{% for point in robot.track %}{{ ((point[0] + rest) / length)|round(5) }};{% endfor %}1" values="{{ first[1] }} {{ first[2] }};{% for point in robot.track %}{{ point[1] }} {{ point[2] }};{% endfor %}{{ last[1] }} {{ last[2] }}"/></circle>
{% endfor %}
</g>
</svg>
